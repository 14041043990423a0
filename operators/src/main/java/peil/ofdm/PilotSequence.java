package peil.ofdm;

import peil.ofdm.internal.ReferenceSignals;

/** The values of the cell-specific reference signals (TS 36.211 6.10.1.1). */
public final class PilotSequence {
  private PilotSequence() {}

  /** Writes a frame's pilots into a grid from {@link PilotPattern#newGrid}. */
  public static void fill(Link link, Grid pilots) {
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      ReferenceSignals.fill(link, link.prefix().pilotSymbol(row), pilots.row(row));
    }
  }
}
