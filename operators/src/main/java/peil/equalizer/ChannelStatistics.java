package peil.equalizer;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ejml.data.DMatrixRMaj;
import peil.estimator.TimeModes;
import peil.linear.Eigen;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Doppler;
import peil.ofdm.Grid;
import peil.ofdm.Tap;

/**
 * What a Wiener filter assumes about a channel of unit power. Along frequency, the channel is a
 * common delay times a sum of modes with independent coefficients of unit variance.
 */
public final class ChannelStatistics {
  private static final double EARLIEST_NANOS = -200;
  private static final double LATEST_NANOS = 5200;
  private static final double SPEED_KMH = 360;

  /** One mode in each row, by subcarrier. */
  final Grid modes;

  final ComplexVector commonDelay;

  /** Whether the modes are real, which makes the filter eight times quicker to design. */
  final boolean real;

  private final DoubleUnaryOperator timeCorrelation;

  private ChannelStatistics(
      Bandwidth bandwidth,
      Grid modes,
      boolean real,
      double commonDelayNanos,
      DoubleUnaryOperator timeCorrelation) {
    this.modes = modes;
    this.real = real;
    this.timeCorrelation = timeCorrelation;
    commonDelay = new ComplexVector(bandwidth.subcarriers());
    new Tap(commonDelayNanos, 1).respond(bandwidth, commonDelay);
  }

  /** For known taps, and a known autocorrelation by lag in seconds. */
  public static ChannelStatistics of(
      Bandwidth bandwidth, List<Tap> taps, DoubleUnaryOperator timeCorrelation) {
    Grid modes = new Grid(taps.size(), bandwidth.subcarriers());
    for (int i = 0; i < taps.size(); i++) {
      taps.get(i).respond(bandwidth, modes.row(i));
      modes.row(i).scale((float) Math.sqrt(taps.get(i).power()));
    }
    return new ChannelStatistics(bandwidth, modes, false, 0, timeCorrelation);
  }

  /**
   * The modes, as [subcarrier, mode], of a channel of unit power whose delays are uniform over a
   * span around zero. They are real and orthogonal.
   */
  static DMatrixRMaj uniformDelayModes(Bandwidth bandwidth, double spanNanos) {
    // Two delays at equal distances from the centre make a cosine and a sine along frequency.
    // A Gauss-Legendre rule integrates over the distance; the eigenvectors drop what repeats.
    double halfSeconds = spanNanos / 2 * 1e-9;
    int subcarriers = bandwidth.subcarriers();
    int nodes = (int) (2 * halfSeconds * subcarriers * Bandwidth.SUBCARRIER_SPACING_HZ) + 12;
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(nodes, 0, 1);
    DMatrixRMaj waves = new DMatrixRMaj(subcarriers, 2 * nodes);
    for (int k = 0; k < subcarriers; k++) {
      for (int i = 0; i < nodes; i++) {
        double radians = 2 * Math.PI * bandwidth.frequencyHz(k) * halfSeconds * rule.getPoint(i);
        waves.set(k, 2 * i, Math.sqrt(rule.getWeight(i)) * Math.cos(radians));
        waves.set(k, 2 * i + 1, Math.sqrt(rule.getWeight(i)) * Math.sin(radians));
      }
    }
    return Eigen.ofGram(waves).project(waves);
  }

  /** For an unknown channel: delays uniform in −0.2…5.2 µs, and Jakes fading at 360 km/h. */
  public static ChannelStatistics robust(Bandwidth bandwidth) {
    int subcarriers = bandwidth.subcarriers();
    DMatrixRMaj principal = uniformDelayModes(bandwidth, LATEST_NANOS - EARLIEST_NANOS);
    Grid modes = new Grid(principal.numCols, subcarriers);
    for (int mode = 0; mode < modes.rows(); mode++) {
      for (int k = 0; k < subcarriers; k++) {
        modes.row(mode).set(k, (float) principal.get(k, mode), 0);
      }
    }
    return new ChannelStatistics(
        bandwidth,
        modes,
        true,
        (EARLIEST_NANOS + LATEST_NANOS) / 2,
        lag -> Doppler.jakesCorrelation(Doppler.hzAt(SPEED_KMH), lag));
  }

  /** The modes along time, as [symbol][mode]. */
  float[][] timeModes() {
    DMatrixRMaj found = TimeModes.ofCorrelation(timeCorrelation);
    float[][] result = new float[Bandwidth.SYMBOLS][];
    Arrays.setAll(
        result, symbol -> Matrices.of(1, found.numCols, (unused, mode) -> found.get(symbol, mode)));
    return result;
  }
}
