package peil.site.internal;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import peil.linear.Eigen;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.PilotPattern;

/**
 * The eigenvectors of a channel's covariance across the subcarriers. They are made of taps a sample
 * apart. The subcarriers lie evenly about DC, so on the sums and differences of those at ±f the
 * vectors are real. Immutable.
 */
final class DelayModes {
  /** Modes this far below the channel's power in one element change no decision. */
  private static final double NEGLIGIBLE = 2e-4;

  /** The bytes of all that are kept for use again. */
  private static final long CACHE_BYTES = 64 << 20;

  private static final Map<Key, DelayModes> CACHE = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * All that the modes depend on.
   *
   * @param floor a share of the power, spread over the prefix in case the paths move
   */
  record Key(Bandwidth bandwidth, DelaySpread spread, double floor) {}

  final Bandwidth bandwidth;
  final int count;

  /** Each coefficient's variance. */
  final float[] variances;

  /** The taps' delays in samples, ascending. */
  final int[] delays;

  /** [tap, mode]: the likeliest taps behind each mode. */
  private final DMatrixRMaj taps;

  /** [folded subcarrier, mode], and its transpose. */
  private final float[] analysis;

  private final float[] synthesis;
  private final Map<Integer, Comb> combs = new ConcurrentHashMap<>();
  private volatile @Nullable Outlying outlying;

  /**
   * The modes at every sixth subcarrier, each times its deviation.
   *
   * @param forward [mode, 2·pilots]: real parts, then imaginary parts
   * @param adjoint its transpose
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Comb(float[] forward, float[] adjoint) {}

  /**
   * The parts that the cyclic prefix does not cover.
   *
   * @param delays of the taps that come too early or too late for it
   * @param taps [folded subcarrier, such tap]
   * @param synthesis [mode, folded subcarrier], of the taps beyond the estimators' reach
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Outlying(int[] delays, float[] taps, float[] synthesis) {}

  static DelayModes of(Key key) {
    synchronized (CACHE) {
      DelayModes known = CACHE.get(key);
      if (known != null) {
        return known;
      }
    }
    DelayModes made = new DelayModes(key);
    synchronized (CACHE) {
      CACHE.put(key, made);
      long bytes = CACHE.values().stream().mapToLong(DelayModes::bytes).sum();
      for (Iterator<DelayModes> oldest = CACHE.values().iterator();
          bytes > CACHE_BYTES;
          oldest.remove()) {
        bytes -= oldest.next().bytes();
      }
    }
    return made;
  }

  private long bytes() {
    return 6L * Float.BYTES * analysis.length;
  }

  private DelayModes(Key key) {
    bandwidth = key.bandwidth;
    SortedMap<Integer, Double> powers = onSamples(key);
    delays = powers.keySet().stream().mapToInt(Integer::intValue).toArray();
    double[] deviations = powers.values().stream().mapToDouble(Math::sqrt).toArray();
    Eigen eigen = new Eigen(covariance(deviations));
    double total = StatUtils.sumSq(deviations);
    int[] kept =
        IntStream.range(0, eigen.values.length)
            .filter(i -> eigen.values[i] > NEGLIGIBLE * total)
            .toArray();
    count = kept.length;
    variances = Matrices.of(1, count, (unused, mode) -> eigen.values[kept[mode]]);
    taps = new DMatrixRMaj(delays.length, count);
    for (int i = 0; i < taps.getNumElements(); i++) {
      int mode = kept[i % count];
      taps.set(
          i,
          deviations[i / count]
              * eigen.vectors.get(i / count, mode)
              / Math.sqrt(eigen.values[mode]));
    }
    synthesis = folded(delay -> true);
    int subcarriers = bandwidth.subcarriers();
    analysis = Matrices.of(subcarriers, count, (k, mode) -> synthesis[mode * subcarriers + k]);
  }

  private static SortedMap<Integer, Double> onSamples(Key key) {
    double perMicro = key.bandwidth.sampleRateHz() / 1e6;
    DelaySpread spread = key.spread;
    // A spread from a narrower band has coarser taps, each of which covers several samples.
    int parts = (int) Math.max(1, Math.round(spread.stepMicros() * perMicro));
    SortedMap<Integer, Double> powers = new TreeMap<>();
    for (int tap = 0; tap < spread.taps(); tap++) {
      for (int part = 0; part < parts && spread.power(tap) > 0; part++) {
        powers.merge(
            (int) Math.round(spread.micros(tap) * perMicro) + part - parts / 2,
            spread.power(tap) / parts,
            Double::sum);
      }
    }
    int first = (int) Math.ceil(DelayProfile.EARLIEST_MICROS * perMicro);
    int last = (int) Math.ceil(DelayProfile.LATEST_MICROS * perMicro);
    double floor = key.floor * (spread.power() + 1e-9) / (last - first + 1);
    IntStream.rangeClosed(first, last).forEach(delay -> powers.merge(delay, floor, Double::sum));
    return powers;
  }

  private DMatrixRMaj covariance(double[] deviations) {
    double[] byLag = new double[delays[delays.length - 1] - delays[0] + 1];
    Arrays.setAll(
        byLag,
        lag -> {
          // The Dirichlet kernel, without the unused subcarrier at DC.
          double half = Math.PI * lag / bandwidth.fftSize();
          return lag == 0
              ? bandwidth.subcarriers()
              : Math.sin((bandwidth.subcarriers() + 1) * half) / Math.sin(half) - 1;
        });
    DMatrixRMaj covariance = new DMatrixRMaj(delays.length, delays.length);
    for (int i = 0; i < delays.length; i++) {
      for (int j = 0; j < delays.length; j++) {
        covariance.set(
            i, j, deviations[i] * deviations[j] * byLag[Math.abs(delays[i] - delays[j])]);
      }
    }
    return covariance;
  }

  /** [mode, folded subcarrier], from some of the taps: their cosines above DC, then their sines. */
  private float[] folded(IntPredicate used) {
    int size = bandwidth.fftSize();
    int half = bandwidth.subcarriers() / 2;
    ComplexVector circle = Matrices.phasors(1, size, (unused, n) -> 2 * Math.PI * n / size);
    float[] waves =
        Matrices.of(
            delays.length,
            2 * half,
            (tap, k) ->
                (k < half ? circle.re() : circle.im())
                    [Math.floorMod((k % half + 1) * delays[tap], size)]);
    float[] product = new float[count * 2 * half];
    Kernels.best()
        .multiply(
            Matrices.of(
                count,
                delays.length,
                (mode, tap) -> used.test(delays[tap]) ? taps.get(tap, mode) : 0),
            waves,
            product,
            count,
            delays.length,
            2 * half);
    return product;
  }

  Outlying outlying() {
    Outlying made = outlying;
    if (made == null) {
      double perMicro = bandwidth.sampleRateHz() / 1e6;
      int[] uncovered =
          IntStream.range(0, delays.length)
              .filter(
                  tap ->
                      delays[tap] < DelayProfile.EARLIEST_MICROS * perMicro
                          || delays[tap] > bandwidth.prefixLength(1))
              .toArray();
      float[] ofChannel = new float[bandwidth.subcarriers() * uncovered.length];
      Kernels.best()
          .multiply(
              analysis,
              Matrices.of(count, uncovered.length, (mode, i) -> taps.get(uncovered[i], mode)),
              ofChannel,
              bandwidth.subcarriers(),
              count,
              uncovered.length);
      made =
          new Outlying(
              Arrays.stream(uncovered).map(tap -> delays[tap]).toArray(),
              ofChannel,
              folded(delay -> DelayProfile.isOutlying(delay / perMicro)));
      outlying = made;
    }
    return made;
  }

  /** For the subcarriers 6·m + {@code shift}. */
  Comb comb(int shift) {
    return combs.computeIfAbsent(shift, this::newComb);
  }

  private Comb newComb(int shift) {
    int pilots = 2 * bandwidth.prb();
    int half = bandwidth.subcarriers() / 2;
    float[] forward =
        Matrices.of(
            count,
            2 * pilots,
            (mode, column) -> {
              int k = PilotPattern.SPACING * (column % pilots) + shift;
              int at = mode * 2 * half + (k < half ? half - 1 - k : k - half);
              return Math.sqrt(variances[mode])
                  * (column < pilots ? synthesis[at] : (k < half ? 1 : -1) * synthesis[at + half]);
            });
    return new Comb(
        forward,
        Matrices.of(2 * pilots, count, (column, mode) -> forward[mode * 2 * pilots + column]));
  }

  /** From the first rows of a grid to their coefficients, [row, mode]. */
  ComplexVector analyse(SiteWorkspace work, ComplexVector grid, int rows) {
    ComplexVector coefficients = new ComplexVector(rows * count);
    work.kernels.multiply(
        fold(work, grid, rows), analysis, coefficients, rows, bandwidth.subcarriers(), count);
    return coefficients;
  }

  /** From a channel to its {@link Outlying} taps, [symbol, tap]. */
  void outlyingTaps(SiteWorkspace work, ComplexVector channel, ComplexVector result) {
    work.kernels.multiply(
        fold(work, channel, work.grid.symbols),
        outlying().taps,
        result,
        work.grid.symbols,
        bandwidth.subcarriers(),
        outlying().delays.length);
  }

  private ComplexVector fold(SiteWorkspace work, ComplexVector grid, int rows) {
    int half = bandwidth.subcarriers() / 2;
    ComplexVector folded = work.folded;
    float[] re = grid.re();
    float[] im = grid.im();
    float[] foldedRe = folded.re();
    float[] foldedIm = folded.im();
    for (int row = 0; row < rows; row++) {
      int above = work.grid.place(row, half);
      int at = row * 2 * half;
      for (int k = 0; k < half; k++) {
        foldedRe[at + k] = re[above + k] + re[above - 2 - k];
        foldedIm[at + k] = im[above + k] + im[above - 2 - k];
        foldedRe[at + half + k] = im[above - 2 - k] - im[above + k];
        foldedIm[at + half + k] = re[above + k] - re[above - 2 - k];
      }
    }
    return folded;
  }

  /** The inverse. */
  void synthesise(SiteWorkspace work, ComplexVector coefficients, ComplexVector grid) {
    synthesise(work, coefficients, synthesis, grid);
  }

  /** The same, for the part beyond the estimators' reach. */
  void synthesiseOutlying(SiteWorkspace work, ComplexVector coefficients, ComplexVector grid) {
    synthesise(work, coefficients, outlying().synthesis, grid);
  }

  private void synthesise(
      SiteWorkspace work, ComplexVector coefficients, float[] matrix, ComplexVector grid) {
    int rows = coefficients.length() / count;
    int half = bandwidth.subcarriers() / 2;
    work.kernels.multiply(coefficients, matrix, work.folded, rows, count, 2 * half);
    float[] re = grid.re();
    float[] im = grid.im();
    float[] foldedRe = work.folded.re();
    float[] foldedIm = work.folded.im();
    for (int row = 0; row < rows; row++) {
      int above = work.grid.place(row, half);
      int at = row * 2 * half;
      for (int k = 0; k < half; k++) {
        re[above + k] = foldedRe[at + k] + foldedIm[at + half + k];
        im[above + k] = foldedIm[at + k] - foldedRe[at + half + k];
        re[above - 2 - k] = foldedRe[at + k] - foldedIm[at + half + k];
        im[above - 2 - k] = foldedIm[at + k] + foldedRe[at + half + k];
      }
    }
  }
}
