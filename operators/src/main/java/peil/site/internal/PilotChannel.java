package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import peil.ofdm.ComplexVector;

/**
 * One port's fading as its pilots show it: a linear map from coefficients of unit variance, by time
 * mode and {@link DelayModes delay mode}, to the pilots' elements of a grid, with its adjoint.
 */
final class PilotChannel {
  private static final int TIME_MODES = TimeBasis.MODES;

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
  private final TimeBasis basis;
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
    basis = work.timeBasis(new TimeBasis.Key(dopplerHz, rows.stream().map(Row::seconds).toList()));
    times = basis.atRows;
    places = new int[rows.size()][];
    Arrays.setAll(places, row -> work.comb(rows.get(row).symbol, rows.get(row).shift));
    rows.stream().mapToInt(Row::shift).distinct().forEach(shift -> combs.add(new CombRows(shift)));
  }

  /** The coefficients of the delay modes, [row, mode]. */
  ComplexVector atRows() {
    return at(basis.atRows);
  }

  /** The same, [symbol, mode]. */
  ComplexVector atSymbols() {
    return at(basis.atSymbols);
  }

  private ComplexVector at(float[] byTime) {
    ComplexVector scaled = coefficients.copy();
    for (int i = 0; i < scaled.length(); i++) {
      float deviation = (float) Math.sqrt(modes.variances[i % modes.count]);
      scaled.set(i, deviation * scaled.re()[i], deviation * scaled.im()[i]);
    }
    int count = byTime.length / TIME_MODES;
    ComplexVector result = new ComplexVector(count * modes.count);
    work.kernels.multiply(byTime, scaled, result, count, TIME_MODES, modes.count);
    return result;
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
    float[] variances = new float[coefficients.length()];
    for (int time = 0, i = 0; time < TIME_MODES; time++) {
      for (float prior : modes.variances) {
        variances[i++] = 1 / (1 + (float) byTimeMode[time] * prior);
      }
    }
    return variances;
  }

  /** The mean power of the error that such variances leave in a row. */
  float error(float[] variances, int row) {
    float sum = 0;
    for (int mode = 0, i = 0; mode < TIME_MODES; mode++) {
      float time = times[row * TIME_MODES + mode];
      for (float prior : modes.variances) {
        sum += time * time * variances[i++] * prior;
      }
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
    final ComplexVector row = new ComplexVector(modes.count);

    CombRows(int shift) {
      comb = modes.comb(shift);
      members = IntStream.range(0, rows.size()).filter(i -> rows.get(i).shift == shift).toArray();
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

    private void combine(float[] from, int member, float factor, int at) {
      int count = modes.count;
      int t = member * TIME_MODES;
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
        System.arraycopy(byMode, 2 * i * count, row.re(), 0, count);
        System.arraycopy(byMode, (2 * i + 1) * count, row.im(), 0, count);
        for (int time = 0; time < TIME_MODES; time++) {
          float weight = times[members[i] * TIME_MODES + time];
          work.kernels.addScaled(row, 0, weight, 0, to, time * count, count);
        }
      }
    }
  }
}
