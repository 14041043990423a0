package peil.receiver.internal;

import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * Under the extended prefix, the rows of pilots lie up to 18 µs from where an estimator expects
 * them. They are moved there along the channel's slope, and the estimate is read at the 12 symbols'
 * own times.
 */
final class ExtendedPilots {
  private static final double SLOT_SECONDS = Bandwidth.FRAME_SECONDS / 2;

  /** By which the estimator's frame is taken to begin later, so that the rows move least. */
  private static final double SHIFT_SECONDS = (early(0) + early(1)) / 2;

  private ExtendedPilots() {}

  private static double early(int row) {
    return CyclicPrefix.EXTENDED.centreSeconds(CyclicPrefix.EXTENDED.pilotSymbol(row))
        - Bandwidth.symbolCentreSeconds(PilotPattern.symbol(row));
  }

  static Grid move(Grid pilots) {
    Grid moved = new Grid(pilots.rows(), pilots.columns());
    for (int row = 0; row < pilots.rows(); row++) {
      float slots = (float) ((SHIFT_SECONDS - early(row)) / SLOT_SECONDS);
      moved.row(row).setSum(pilots.row(row), slots, pilots.row(2 + row % 2));
      moved.row(row).addScaled(pilots.row(row % 2), -slots);
    }
    return moved;
  }

  static void read(Grid estimate, Grid channel) {
    for (int symbol = 0, before = 0; symbol < channel.rows(); symbol++) {
      double seconds = CyclicPrefix.EXTENDED.centreSeconds(symbol) - SHIFT_SECONDS;
      while (before + 2 < estimate.rows() && Bandwidth.symbolCentreSeconds(before + 1) < seconds) {
        before++;
      }
      double from = Bandwidth.symbolCentreSeconds(before);
      float[] weights = new float[estimate.rows()];
      weights[before + 1] =
          (float) ((seconds - from) / (Bandwidth.symbolCentreSeconds(before + 1) - from));
      weights[before] = 1 - weights[before + 1];
      estimate.combine(weights, channel.row(symbol));
    }
  }
}
