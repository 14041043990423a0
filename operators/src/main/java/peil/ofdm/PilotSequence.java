package peil.ofdm;

import peil.ofdm.internal.CyclicPrefix;
import peil.ofdm.internal.ReferenceSignals;

/** The values of the cell-specific reference signals (TS 36.211 6.10.1.1). */
public final class PilotSequence {
  private PilotSequence() {}

  /** Writes a frame's pilots into a grid from {@link PilotPattern#newGrid}. */
  public static void fill(Link link, Grid pilots) {
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      ReferenceSignals.fill(
          link.cellId(),
          2 * link.subframe() + row / 2,
          PilotPattern.symbol(row) % 7,
          CyclicPrefix.NORMAL,
          pilots.row(row));
    }
  }
}
