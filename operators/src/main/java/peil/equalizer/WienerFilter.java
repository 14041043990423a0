package peil.equalizer;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import peil.linear.Eigen;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * The joint 2-D Wiener filter from all of a frame's pilots to all of its elements.
 *
 * <p>The pilots are p = A·c + noise, where c holds one coefficient for each pair of a time mode and
 * a frequency mode. With A = U·√Λ·Vᴴ, the estimate is ĉ = V·√Λ/(Λ + σ²)·Uᴴp, so one decomposition
 * serves every noise level. Not thread-safe.
 */
public final class WienerFilter {
  private final PilotPattern pattern;
  private final ChannelStatistics statistics;
  private final float[][] timeModes;
  private final double[] eigenvalues;

  /** A complex A is decomposed as a real matrix of twice the size, which lists each mode twice. */
  private final int copies;

  private final Grid analysis;
  private final Grid synthesis;
  private final NoiseEstimator noise;

  private final ComplexVector stacked;
  private final ComplexVector components;
  private final ComplexVector coefficients;
  private final ComplexVector ofOneTimeMode;
  private final Grid wideRows;

  public WienerFilter(PilotPattern pattern, ChannelStatistics statistics) {
    this.pattern = pattern;
    this.statistics = statistics;
    timeModes = statistics.timeModes();
    copies = statistics.real ? 1 : 2;
    stacked = new ComplexVector(PilotPattern.ROWS * pattern.perRow());
    ofOneTimeMode = new ComplexVector(statistics.modes.rows());
    coefficients = new ComplexVector(timeModes[0].length * ofOneTimeMode.length());
    wideRows = new Grid(timeModes[0].length, pattern.bandwidth().subcarriers());

    DMatrixRMaj a = pilotMatrix();
    Eigen eigen = Eigen.ofGram(a);
    eigenvalues = eigen.values;
    components = new ComplexVector(eigenvalues.length);
    DMatrixRMaj u = eigen.project(a);
    CommonOps_DDRM.divideCols(u, Arrays.stream(eigenvalues).map(Math::sqrt).toArray());
    analysis = analysis(u);
    synthesis = synthesis(eigen.vectors);
    noise = new NoiseEstimator(eigenvalues, copies, stacked.length());
  }

  private DMatrixRMaj pilotMatrix() {
    int pilots = stacked.length();
    int unknowns = coefficients.length();
    DMatrixRMaj a = new DMatrixRMaj(copies * pilots, copies * unknowns);
    for (int p = 0; p < pilots; p++) {
      float[] time = timeModes[PilotPattern.symbol(p / pattern.perRow())];
      int k = subcarrier(p);
      for (int c = 0; c < unknowns; c++) {
        ComplexVector mode = statistics.modes.row(c % ofOneTimeMode.length());
        double weight = time[c / ofOneTimeMode.length()];
        a.set(p, c, weight * mode.re()[k]);
        if (copies == 2) {
          a.set(pilots + p, unknowns + c, weight * mode.re()[k]);
          a.set(pilots + p, c, weight * mode.im()[k]);
          a.set(p, unknowns + c, -weight * mode.im()[k]);
        }
      }
    }
    return a;
  }

  /** Uᴴ, by pilot, taking out the common delay on the way. */
  private Grid analysis(DMatrixRMaj u) {
    Grid result = new Grid(stacked.length(), u.numCols);
    for (int p = 0; p < result.rows(); p++) {
      for (int i = 0; i < u.numCols; i++) {
        result
            .row(p)
            .set(i, (float) u.get(p, i), copies == 2 ? (float) -u.get(result.rows() + p, i) : 0);
      }
      int k = subcarrier(p);
      result
          .row(p)
          .rotate(-Math.atan2(statistics.commonDelay.im()[k], statistics.commonDelay.re()[k]));
    }
    return result;
  }

  /** V, by component. */
  private Grid synthesis(DMatrixRMaj v) {
    Grid result = new Grid(v.numCols, coefficients.length());
    for (int i = 0; i < v.numCols; i++) {
      for (int c = 0; c < result.columns(); c++) {
        result
            .row(i)
            .set(c, (float) v.get(c, i), copies == 2 ? (float) v.get(result.columns() + c, i) : 0);
      }
    }
    return result;
  }

  private int subcarrier(int pilot) {
    return pattern.subcarrier(pilot / pattern.perRow(), pilot % pattern.perRow());
  }

  /** Estimates the channel, given the power of the noise over that of the channel. */
  public void filter(Grid pilots, double noiseRatio, Grid channel) {
    analyse(pilots);
    synthesise(noiseRatio, channel);
  }

  /** Estimates the noise from the pilots, then the channel; returns the noise ratio. */
  public double filter(Grid pilots, Grid channel) {
    analyse(pilots);
    double noiseRatio = noise.ratio(components, stacked.energy());
    synthesise(noiseRatio, channel);
    return noiseRatio;
  }

  private void analyse(Grid pilots) {
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      pilots.row(row).copyTo(0, stacked, row * pattern.perRow(), pattern.perRow());
    }
    analysis.combine(stacked, components);
  }

  private void synthesise(double noiseRatio, Grid channel) {
    for (int i = 0; i < eigenvalues.length; i++) {
      float gain = (float) (Math.sqrt(eigenvalues[i]) / (eigenvalues[i] + noiseRatio) / copies);
      components.set(i, gain * components.re()[i], gain * components.im()[i]);
    }
    synthesis.combine(components, coefficients);
    for (int mode = 0; mode < wideRows.rows(); mode++) {
      coefficients.copyTo(mode * ofOneTimeMode.length(), ofOneTimeMode, 0, ofOneTimeMode.length());
      statistics.modes.combine(ofOneTimeMode, wideRows.row(mode));
      wideRows.row(mode).multiply(statistics.commonDelay);
    }
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      wideRows.combine(timeModes[symbol], channel.row(symbol));
    }
  }
}
