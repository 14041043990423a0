package peil.signalling;

import peil.ofdm.ComplexVector;
import peil.ofdm.internal.SyncSequences;

/** The primary and secondary sync signals (TS 36.211 6.11), on the 62 subcarriers around DC. */
public final class SyncSignals {
  public static final int LENGTH = SyncSequences.LENGTH;
  public static final int SECTORS = SyncSequences.SECTORS;
  public static final int GROUPS = 168;

  private SyncSignals() {}

  /** The Zadoff-Chu sequence of a sector, which is the cell id modulo 3. */
  public static ComplexVector primary(int sector) {
    return SyncSequences.primary(sector);
  }

  /** The ±1 of a cell in subframe 0, or with {@code late} in subframe 5. */
  public static float[] secondary(int cellId, boolean late) {
    return SyncSequences.secondary(cellId, late).re();
  }
}
