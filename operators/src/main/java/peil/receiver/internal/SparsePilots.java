package peil.receiver.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sinc;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import peil.frontend.Pilots;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Doppler;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.ofdm.internal.ReferenceSignals;

/**
 * Ports 2 and 3 have one row of pilots in each slot. An estimator is given four rows, on a line
 * from the first to the second, and cleans them along frequency. A Wiener filter then spreads the
 * two over the frame, for a channel that changes as fast as those of ports 0 and 1 do.
 */
final class SparsePilots {
  private static final int TAPS = 6;
  private static final double MIDDLE_SECONDS = 2.5e-6;
  private static final double SPAN_SECONDS = 6.2e-6;
  private static final double NOISE = 1e-3;
  private static final int LAST = PilotPattern.symbol(PilotPattern.ROWS - 1);
  private static final double SLOT_SECONDS = Bandwidth.FRAME_SECONDS / 2;
  private static final double MOST_DOPPLER_HZ = 1000;

  /** By the pattern whose first row they are for, [pilot, tap]. */
  private static final Map<PilotPattern, Grid> INTERPOLATORS = new ConcurrentHashMap<>();

  private SparsePilots() {}

  /** Four rows, from two. */
  static Grid fill(Pilots sparse) {
    PilotPattern pattern = sparse.pattern();
    Grid rows = pattern.newGrid();
    for (int slot = 0; slot < 2; slot++) {
      ComplexVector own = sparse.values().row(slot);
      ComplexVector between =
          between(own, new PilotPattern(pattern.bandwidth(), pattern.subcarrier(slot, 0)));
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        float share = (float) PilotPattern.symbol(row) / LAST;
        rows.row(row).addScaled(row % 2 == slot ? own : between, slot == 0 ? 1 - share : share);
      }
    }
    return rows;
  }

  /** From a pattern's first row to the subcarriers of its second. */
  private static ComplexVector between(ComplexVector pilots, PilotPattern pattern) {
    Grid weights = INTERPOLATORS.computeIfAbsent(pattern, SparsePilots::interpolator);
    ComplexVector result = new ComplexVector(pilots.length());
    for (int m = 0; m < result.length(); m++) {
      ComplexVector taps = weights.row(m);
      for (int i = 0, from = firstTap(pattern, m); i < TAPS; i++, from++) {
        result.re()[m] += taps.re()[i] * pilots.re()[from] - taps.im()[i] * pilots.im()[from];
        result.im()[m] += taps.re()[i] * pilots.im()[from] + taps.im()[i] * pilots.re()[from];
      }
    }
    return result;
  }

  private static int firstTap(PilotPattern pattern, int m) {
    int above = pattern.subcarrier(1, m) > pattern.subcarrier(0, m) ? m + 1 : m;
    return Math.max(0, Math.min(pattern.perRow() - TAPS, above - TAPS / 2));
  }

  /** Wiener's, for delays that are uniform over the span. */
  private static Grid interpolator(PilotPattern pattern) {
    Grid weights = new Grid(pattern.perRow(), TAPS);
    Sinc sinc = new Sinc(true);
    for (int m = 0; m < weights.rows(); m++) {
      int first = firstTap(pattern, m);
      double target = pattern.bandwidth().frequencyHz(pattern.subcarrier(1, m));
      double[] hz =
          IntStream.range(first, first + TAPS)
              .mapToDouble(i -> pattern.bandwidth().frequencyHz(pattern.subcarrier(0, i)) - target)
              .toArray();
      DMatrixRMaj among = new DMatrixRMaj(TAPS, TAPS);
      DMatrixRMaj taps = new DMatrixRMaj(TAPS, 1);
      for (int i = 0; i < TAPS; i++) {
        taps.set(i, sinc.value(hz[i] * SPAN_SECONDS));
        for (int j = 0; j < TAPS; j++) {
          among.set(i, j, sinc.value((hz[i] - hz[j]) * SPAN_SECONDS) + (i == j ? NOISE : 0));
        }
      }
      CommonOps_DDRM.solve(among, taps.copy(), taps);
      for (int i = 0; i < TAPS; i++) {
        weights.row(m).setPolar(i, taps.get(i), 2 * Math.PI * hz[i] * MIDDLE_SECONDS);
      }
    }
    return weights;
  }

  /**
   * From the estimate for {@link #fill}'s rows to the whole frame, given the channels of ports 0
   * and 1.
   */
  static void spread(Grid estimate, CyclicPrefix prefix, List<Grid> dense, Grid channel) {
    Complex turn = correlation(prefix, dense);
    double dopplerHz = 20;
    while (dopplerHz < MOST_DOPPLER_HZ
        && Doppler.jakesCorrelation(dopplerHz, SLOT_SECONDS) > turn.abs()) {
      dopplerHz += 10;
    }
    double across = Doppler.jakesCorrelation(dopplerHz, SLOT_SECONDS);
    ComplexVector weights = new ComplexVector(estimate.rows());
    for (int symbol = 0; symbol < channel.rows(); symbol++) {
      double lag =
          prefix.centreSeconds(symbol)
              - prefix.centreSeconds(ReferenceSignals.symbol(prefix, 2, 0));
      double first = Doppler.jakesCorrelation(dopplerHz, lag);
      double second = Doppler.jakesCorrelation(dopplerHz, lag - SLOT_SECONDS);
      // The mean of the two rows, and half their difference, are independent.
      double mean = (first + second) / (1 + across) / 2;
      double half = (first - second) / (1 - across + NOISE) / 2;
      weights.setPolar(0, mean + half, turn.getArgument() * lag / SLOT_SECONDS);
      weights.setPolar(LAST, mean - half, turn.getArgument() * (lag / SLOT_SECONDS - 1));
      estimate.combine(weights, channel.row(symbol));
    }
  }

  /** Of channels with themselves one slot earlier, from −1 to 1. */
  private static Complex correlation(CyclicPrefix prefix, List<Grid> channels) {
    ComplexVector sum = new ComplexVector(1);
    Complex total = Complex.ZERO;
    double energy = Double.MIN_NORMAL;
    Kernels kernels = Kernels.best();
    for (Grid channel : channels) {
      for (int row = 0; row < 2; row++) {
        ComplexVector earlier = channel.row(prefix.pilotSymbol(row));
        ComplexVector later = channel.row(prefix.pilotSymbol(row + 2));
        kernels.correlate(later, 0, earlier, 0, later.length(), sum, 0);
        total = total.add(new Complex(sum.re()[0], sum.im()[0]));
        energy += (earlier.energy() + later.energy()) / 2;
      }
    }
    return total.divide(energy);
  }
}
