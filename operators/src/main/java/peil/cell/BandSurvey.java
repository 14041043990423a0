package peil.cell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.FloatFFT_1D;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.sampling.SampleWindow;

/** The spectrum and the values of the stretches that a search has passed. */
final class BandSurvey {
  private static final int SEGMENTS = 256;

  /** A signal stands this many times above the floor. */
  private static final double RAISED = 2.5;

  private static final double NEXT_TO_NOTHING_DB = -400;
  private static final int TONE_BINS = 6;
  private static final int SIGNALS_NAMED = 3;
  private static final int CORRELATED_SAMPLES = 1 << 17;

  private final double sampleRateHz;
  private final int size;
  private final FloatFFT_1D fft;
  private final float[] taper;

  /** By bin from the lowest: of the last stretch, and the sum of all at unit power each. */
  private final double[] last;

  private final double[] shape;
  private final SummaryStatistics levelsDb = new SummaryStatistics();
  private final SummaryStatistics clipped = new SummaryStatistics();
  private final SummaryStatistics kurtosis = new SummaryStatistics();
  private @Nullable ComplexVector loudest;

  BandSurvey(double sampleRateHz) {
    this.sampleRateHz = sampleRateHz;
    size = Integer.highestOneBit((int) (1.99 * sampleRateHz / Bandwidth.SUBCARRIER_SPACING_HZ));
    fft = new FloatFFT_1D(size);
    taper = Matrices.of(1, size, (unused, n) -> 1 - Math.cos(2 * Math.PI * (n + 0.5) / size));
    last = new double[size];
    shape = new double[size];
  }

  /** Takes a stretch, and returns whether it holds anything but silence. */
  boolean observe(SampleWindow window, long first, long end) throws IOException {
    Arrays.fill(last, 0);
    int segments = (int) Math.min(SEGMENTS, (end - first) / size);
    ComplexVector segment = new ComplexVector(size);
    float[] pairs = new float[2 * size];
    float[] values = new float[segments * BlockSpectra.NARROW.fftSize()];
    for (int i = 0; i < segments; i++) {
      window.copy(first + i * (end - first - size) / Math.max(1, segments - 1), size, segment);
      System.arraycopy(
          segment.re(), 0, values, i * values.length / segments, values.length / segments);
      for (int n = 0; n < size; n++) {
        pairs[2 * n] = taper[n] * segment.re()[n];
        pairs[2 * n + 1] = taper[n] * segment.im()[n];
      }
      fft.complexForward(pairs);
      for (int bin = 0; bin < size; bin++) {
        last[bin ^ size / 2] +=
            ((double) pairs[2 * bin] * pairs[2 * bin]
                    + (double) pairs[2 * bin + 1] * pairs[2 * bin + 1])
                / segments;
      }
    }
    double total = StatUtils.sum(last);
    if (!(total > 0)) {
      return false;
    }
    Arrays.setAll(shape, bin -> shape[bin] + last[bin] / total);
    double levelDb = 10 * Math.log10(total / (1.5 * size * size));
    if (loudest == null || levelDb > levelsDb.getMax() + 1) {
      loudest =
          new ComplexVector((int) Math.min(end - first, Math.max(CORRELATED_SAMPLES, 256 * size)));
      window.copy(first, loudest.length(), loudest);
    }
    levelsDb.addValue(levelDb);
    count(values);
    return true;
  }

  private void count(float[] values) {
    float highest = 0;
    float lowest = 0;
    double squares = Double.MIN_NORMAL;
    double fourths = 0;
    for (float value : values) {
      highest = Math.max(highest, value);
      lowest = Math.min(lowest, value);
      squares += (double) value * value;
      fourths += (double) value * value * value * value;
    }
    int atRails = 0;
    for (float value : values) {
      atRails += value > 0.98f * highest || value < 0.98f * lowest ? 1 : 0;
    }
    clipped.addValue((double) atRails / values.length);
    kurtosis.addValue(fourths * values.length / (squares * squares));
  }

  /** The last stretch's power in the band of sync signals at an offset. */
  double level(double offsetHz) {
    int from = Math.max(0, bin(offsetHz - CellSearch.EDGE_HZ));
    return StatUtils.sum(last, from, Math.min(size, bin(offsetHz + CellSearch.EDGE_HZ)) - from);
  }

  private int bin(double hz) {
    return (int) Math.round(size * (0.5 + hz / sampleRateHz));
  }

  /** What was seen, in phrases. */
  List<String> describe() {
    if (levelsDb.getN() == 0) {
      return List.of("one constant value, and no noise");
    }
    if (levelsDb.getMean() < NEXT_TO_NOTHING_DB) {
      return List.of("values next to zero, as bytes of another --datatype are");
    }
    List<String> seen = signals();
    boolean flat = seen.isEmpty();
    if (flat && Math.abs(kurtosis.getMean() - 1.8) < 0.15 && clipped.getMean() < 0.04) {
      return List.of(
          "values spread evenly over their whole range, as bytes of another --datatype are");
    }
    if (flat) {
      seen.add(
          String.format(
              Locale.ROOT, "flat noise at %d dB of full scale", Math.round(levelsDb.getMean())));
    }
    if (clipped.getMean() > 0.005) {
      seen.add(
          String.format(
              Locale.ROOT,
              "clipping of %.0f%% of the values",
              Math.max(1, 100 * clipped.getMean())));
    }
    return seen;
  }

  private List<String> signals() {
    double floor = Math.max(new Percentile().evaluate(shape, 15), 1e-12 * StatUtils.max(shape));
    NavigableMap<Double, String> byPower = new TreeMap<>();
    for (int first = 0; first < size; first++) {
      int end = first;
      // A gap of two bins, as at DC, does not end a signal.
      for (int bin = first; bin < Math.min(size, end + (end > first ? 3 : 1)); bin++) {
        end = shape[bin] > RAISED * floor ? bin + 1 : end;
      }
      if (end > first) {
        byPower.put(StatUtils.sum(shape, first, end - first), signal(first, end, floor));
        first = end;
      }
    }
    return byPower.descendingMap().values().stream()
        .limit(SIGNALS_NAMED)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Its width is where it is within 10 dB of its usual level, so without its skirts. */
  private String signal(int from, int to, double floor) {
    double level =
        Math.max(
            StatUtils.max(shape, from, to - from) / 10,
            new Percentile().evaluate(shape, from, to - from, 75));
    int[] strong =
        IntStream.range(from, to)
            .filter(bin -> shape[bin] > Math.max(level / 10, RAISED * floor))
            .toArray();
    int bins = strong[strong.length - 1] + 1 - strong[0];
    double offsetHz = ((strong[0] + (bins - 1) / 2.0) / size - 0.5) * sampleRateHz;
    return String.format(
        Locale.ROOT,
        "%s at %+d kHz, %.0f dB over the floor",
        bins <= TONE_BINS
            ? "a tone"
            : String.format(
                Locale.ROOT, "a signal %.2f MHz wide", bins * sampleRateHz / size / 1e6),
        Math.round(offsetHz / 1e3),
        10 * Math.log10(StatUtils.mean(shape, strong[0], bins) / floor));
  }

  /**
   * The samples in an OFDM symbol's body, if the signal repeats after so many as a cyclic prefix
   * does.
   */
  OptionalInt symbolSamples() {
    if (loudest == null) {
      return OptionalInt.empty();
    }
    int length = Integer.highestOneBit(loudest.length());
    loudest.scale((float) (1 / Math.sqrt(loudest.energy() + 1e-60)));
    float[] pairs = new float[2 * length];
    for (int n = 0; n < length; n++) {
      pairs[2 * n] = loudest.re()[n];
      pairs[2 * n + 1] = loudest.im()[n];
    }
    FloatFFT_1D whole = new FloatFFT_1D(length);
    whole.complexForward(pairs);
    for (int i = 0; i < pairs.length; i += 2) {
      pairs[i] = pairs[i] * pairs[i] + pairs[i + 1] * pairs[i + 1];
      pairs[i + 1] = 0;
    }
    whole.complexInverse(pairs, true);
    double[] sizes =
        IntStream.range(0, Math.min(length / 4, Math.max(4200, 4 * size)))
            .mapToDouble(lag -> Math.hypot(pairs[2 * lag], pairs[2 * lag + 1]))
            .toArray();
    return IntStream.range(64, sizes.length)
        .boxed()
        .max(Comparator.comparingDouble(lag -> sizes[lag]))
        .stream()
        .mapToInt(lag -> lag)
        .filter(
            lag ->
                sizes[lag] > 0.015 * sizes[0]
                    && sizes[lag] > 6 * new Percentile().evaluate(sizes, lag / 2, lag / 2, 50))
        .findAny();
  }
}
