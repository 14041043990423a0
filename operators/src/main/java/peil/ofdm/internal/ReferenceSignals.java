package peil.ofdm.internal;

import peil.ofdm.ComplexVector;

/**
 * The values of the cell-specific reference signals (TS 36.211 6.10.1.1), which all ports share.
 */
public final class ReferenceSignals {
  private static final int MAX_PRB = 110;
  private static final float[] LEVELS = {(float) Math.sqrt(0.5), (float) -Math.sqrt(0.5)};

  private ReferenceSignals() {}

  /** Writes those of symbol {@code l} of a slot, two for each resource block. */
  public static void fill(int cellId, int slot, int l, CyclicPrefix prefix, ComplexVector values) {
    GoldRegisters c =
        new GoldRegisters(
            1024 * (7 * (slot + 1) + l + 1) * (2 * cellId + 1)
                + 2 * cellId
                + (prefix == CyclicPrefix.NORMAL ? 1 : 0));
    c.skip(2 * MAX_PRB - values.length());
    for (int m = 0, bits = 0; m < values.length(); m++, bits >>= 2) {
      bits = m % 8 == 0 ? c.next(16) : bits;
      values.set(m, LEVELS[bits & 1], LEVELS[bits >> 1 & 1]);
    }
  }
}
