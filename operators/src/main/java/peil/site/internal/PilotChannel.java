package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import peil.linear.Eigen;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.PilotPattern;

/**
 * One port's fading as its pilots show it: a linear map from coefficients of unit variance, by time
 * mode and {@link DelayModes delay mode}, to the pilots' elements of a grid, with its adjoint.
 */
final class PilotChannel {
  /** Jakes fading is taken as four tones, at the nodes of Gauss and Chebyshev's quadrature. */
  static final int TIME_MODES = 4;

  /** Assuming too little Doppler costs more than assuming too much. */
  private static final double MARGIN = 1.1;

  private static final double LEAST_DOPPLER_HZ = 100;

  /**
   * The pilots of one symbol.
   *
   * @param seconds from the start of the frame
   * @param symbol the row of the grid that holds them
   * @param shift their lowest subcarrier
   * @param sent what the channel is multiplied by there
   */
  record Row(double seconds, int symbol, int shift, ComplexVector sent) {}

  final DelayModes modes;
  final List<Row> rows;

  /** [time mode, delay mode]. */
  final ComplexVector coefficients;

  private final SiteWorkspace work;
  private final double radiansPerSecond;
  private final DMatrixRMaj rotation;
  private final int pilots;

  /** [row, time mode]. */
  private final float[] times;

  private final List<CombRows> combs = new ArrayList<>();
  private final int[][] places;

  PilotChannel(SiteWorkspace work, DelayModes modes, double dopplerHz, List<Row> rows) {
    this.work = work;
    this.modes = modes;
    this.rows = rows;
    pilots = 2 * work.bandwidth.prb();
    coefficients = new ComplexVector(TIME_MODES * modes.count);
    radiansPerSecond = 2 * Math.PI * MARGIN * Math.max(LEAST_DOPPLER_HZ, dopplerHz);
    // Any rotation keeps the prior. This one makes the modes orthogonal at the rows.
    DMatrixRMaj tones = tones(rows.stream().mapToDouble(Row::seconds).toArray());
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(tones, tones, null);
    CommonOps_DDRM.addEquals(gram, 1e-6, CommonOps_DDRM.identity(TIME_MODES));
    rotation = new Eigen(gram).vectors;
    times = Matrices.of(rows.size(), TIME_MODES, CommonOps_DDRM.mult(tones, rotation, null)::get);
    places = new int[rows.size()][pilots];
    for (int row = 0; row < places.length; row++) {
      Row pilotRow = rows.get(row);
      Arrays.setAll(
          places[row],
          m -> work.grid.place(pilotRow.symbol, PilotPattern.SPACING * m + pilotRow.shift));
    }
    rows.stream().mapToInt(Row::shift).distinct().forEach(shift -> combs.add(new CombRows(shift)));
  }

  private DMatrixRMaj tones(double[] seconds) {
    DMatrixRMaj tones = new DMatrixRMaj(seconds.length, TIME_MODES);
    for (int i = 0; i < tones.getNumElements(); i++) {
      int mode = i % TIME_MODES;
      double radians =
          radiansPerSecond
              * Math.cos(Math.PI * (mode / 2 * 2 + 1) / 8)
              * (seconds[i / TIME_MODES] - Bandwidth.FRAME_SECONDS / 2);
      tones.set(i, Math.sqrt(0.5) * (mode % 2 == 0 ? Math.cos(radians) : Math.sin(radians)));
    }
    return tones;
  }

  /** The coefficients of the delay modes at some times, [time, mode]. */
  ComplexVector at(double[] seconds) {
    ComplexVector byTime = new ComplexVector(seconds.length * modes.count);
    work.kernels.multiply(
        Matrices.of(
            seconds.length, TIME_MODES, CommonOps_DDRM.mult(tones(seconds), rotation, null)::get),
        coefficients,
        byTime,
        seconds.length,
        TIME_MODES,
        modes.count);
    byTime.scale(
        Matrices.of(
            seconds.length, modes.count, (unused, mode) -> Math.sqrt(modes.variances[mode])));
    return byTime;
  }

  /** Where a row's pilots lie in the grid. */
  int[] places(int row) {
    return places[row];
  }

  void clear(ComplexVector grid) {
    for (int[] row : places) {
      for (int place : row) {
        grid.set(place, 0, 0);
      }
    }
  }

  /** Adds a multiple of what some coefficients put on the pilots. */
  void forward(ComplexVector from, float factor, ComplexVector grid) {
    combs.forEach(comb -> comb.forward(from, factor, grid));
  }

  /** Writes the adjoint of a grid, weighted by element. */
  void adjoint(ComplexVector grid, float[] precisions, ComplexVector to) {
    to.clear();
    combs.forEach(comb -> comb.adjoint(grid, precisions, to));
  }

  /** About the variance that each coefficient keeps, which is also the preconditioner. */
  float[] posteriorVariances(float[] precisions) {
    double[] byTimeMode = new double[TIME_MODES];
    for (int row = 0; row < places.length; row++) {
      ComplexVector sent = rows.get(row).sent;
      double sum = 0;
      for (int place : places[row]) {
        sum += precisions[place];
      }
      for (int mode = 0; mode < TIME_MODES; mode++) {
        float time = times[row * TIME_MODES + mode];
        byTimeMode[mode] +=
            time
                * time
                * sum
                * (sent.re()[0] * sent.re()[0] + sent.im()[0] * sent.im()[0])
                / work.bandwidth.subcarriers();
      }
    }
    return Matrices.of(
        TIME_MODES,
        modes.count,
        (time, mode) -> 1 / (1 + byTimeMode[time] * modes.variances[mode]));
  }

  /** The mean power of the error that such variances leave in a row. */
  float error(float[] variances, int row) {
    float sum = 0;
    for (int i = 0; i < variances.length; i++) {
      float time = times[row * TIME_MODES + i / modes.count];
      sum += time * time * variances[i] * modes.variances[i % modes.count];
    }
    return sum / work.bandwidth.subcarriers();
  }

  /** The rows that share their subcarriers, and so one matrix product. */
  private final class CombRows {
    final DelayModes.Comb comb;
    final int[] members;

    /** Each member's real parts, then its imaginary parts; at least a kernel's block of four. */
    final int height;

    final float[] byMode;
    final float[] byPilot;

    CombRows(int shift) {
      comb = modes.comb(shift);
      members =
          IntStream.range(0, rows.size()).filter(row -> rows.get(row).shift == shift).toArray();
      height = Math.max(4, 2 * members.length);
      byMode = new float[height * modes.count];
      byPilot = new float[height * 2 * pilots];
    }

    void forward(ComplexVector from, float factor, ComplexVector grid) {
      int count = modes.count;
      for (int i = 0; i < members.length; i++) {
        combine(from.re(), members[i], factor, 2 * i * count);
        combine(from.im(), members[i], factor, (2 * i + 1) * count);
      }
      work.kernels.multiply(byMode, comb.forward(), byPilot, height, count, 2 * pilots);
      float[] re = grid.re();
      float[] im = grid.im();
      for (int i = 0; i < members.length; i++) {
        float[] sentRe = rows.get(members[i]).sent.re();
        float[] sentIm = rows.get(members[i]).sent.im();
        int[] at = places[members[i]];
        for (int m = 0, j = 4 * i * pilots; m < pilots; m++, j++) {
          float channelRe = byPilot[j] - byPilot[j + 3 * pilots];
          float channelIm = byPilot[j + pilots] + byPilot[j + 2 * pilots];
          re[at[m]] += channelRe * sentRe[m] - channelIm * sentIm[m];
          im[at[m]] += channelRe * sentIm[m] + channelIm * sentRe[m];
        }
      }
    }

    private void combine(float[] from, int row, float factor, int at) {
      int count = modes.count;
      int t = row * TIME_MODES;
      float a = factor * times[t];
      float b = factor * times[t + 1];
      float c = factor * times[t + 2];
      float d = factor * times[t + 3];
      for (int mode = 0; mode < count; mode++) {
        byMode[at + mode] =
            a * from[mode]
                + b * from[count + mode]
                + c * from[2 * count + mode]
                + d * from[3 * count + mode];
      }
    }

    void adjoint(ComplexVector grid, float[] precisions, ComplexVector to) {
      float[] re = grid.re();
      float[] im = grid.im();
      for (int i = 0; i < members.length; i++) {
        float[] sentRe = rows.get(members[i]).sent.re();
        float[] sentIm = rows.get(members[i]).sent.im();
        int[] at = places[members[i]];
        for (int m = 0, j = 4 * i * pilots; m < pilots; m++, j++) {
          float weight = precisions[at[m]];
          float channelRe = weight * (re[at[m]] * sentRe[m] + im[at[m]] * sentIm[m]);
          float channelIm = weight * (im[at[m]] * sentRe[m] - re[at[m]] * sentIm[m]);
          byPilot[j] = channelRe;
          byPilot[j + pilots] = channelIm;
          byPilot[j + 2 * pilots] = channelIm;
          byPilot[j + 3 * pilots] = -channelRe;
        }
      }
      int count = modes.count;
      work.kernels.multiply(byPilot, comb.adjoint(), byMode, height, 2 * pilots, count);
      for (int i = 0; i < members.length; i++) {
        for (int time = 0; time < TIME_MODES; time++) {
          float weight = times[members[i] * TIME_MODES + time];
          spread(weight, 2 * i * count, to.re(), time * count);
          spread(weight, (2 * i + 1) * count, to.im(), time * count);
        }
      }
    }

    private void spread(float weight, int from, float[] to, int at) {
      for (int mode = 0; mode < modes.count; mode++) {
        to[at + mode] += weight * byMode[from + mode];
      }
    }
  }
}
