package peil.cell;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;

/**
 * A recording's clock against a cell's, from a line through its subframes' starts. Each run between
 * two gaps has an intercept of its own.
 *
 * @param ppm how much faster the recording's runs
 * @param carrierHz the cell's, if the recording's centre is known
 */
record ClockFit(double ppm, @Nullable Double carrierHz) {
  /** Fewer subframes leave the clock at the cell's own, unless the carrier tells it. */
  private static final int LEAST_SUBFRAMES = 20;

  /** TS 36.101 5.7.2. */
  private static final double RASTER_HZ = 100_000;

  private static final double LEAST_CENTRE_HZ = 70e6;

  /** Fading moves the paths' mean slowly, which the scatter does not show. */
  private static final double LEAST_TOLERANCE_PPM = 1.5;

  /** How much later than by the nominal rate a subframe began. */
  static double late(Subframe subframe) {
    return subframe.reading().start()
        - subframe.index() * subframe.reading().lock().sampleRateHz() * Bandwidth.FRAME_SECONDS;
  }

  /**
   * Most radios have one crystal for their clock and their carrier, whose error is then known far
   * better. That is taken if a carrier on LTE's raster agrees with the line.
   *
   * @param centreHz of the recording, or null
   */
  static ClockFit of(List<Subframe> subframes, double cfoHz, @Nullable Double centreHz) {
    List<SimpleRegression> lines = lines(subframes, 0);
    // A gap too short to matter otherwise would still tilt the line.
    List<SimpleRegression> split =
        subframes.stream()
            .map(each -> lines(subframes, each.index()))
            .min(Comparator.comparingDouble(ClockFit::misfit))
            .orElseThrow();
    lines =
        subframes.size() >= LEAST_SUBFRAMES && misfit(split) < misfit(lines) / 2 ? split : lines;
    double spread = lines.stream().mapToDouble(SimpleRegression::getXSumSquares).sum();
    double perPpm =
        1e-6 * subframes.get(0).reading().lock().sampleRateHz() * Bandwidth.FRAME_SECONDS;
    double ppm =
        lines.isEmpty()
            ? 0
            : lines.stream().mapToDouble(SimpleRegression::getSumOfCrossProducts).sum()
                / spread
                / perPpm;
    double deviation =
        Math.sqrt(
                lines.stream()
                        .mapToDouble(SimpleRegression::getMeanSquareError)
                        .max()
                        .orElse(Double.NaN)
                    / spread)
            / perPpm;
    boolean enough =
        !lines.isEmpty()
            && subframes.get(subframes.size() - 1).index() - subframes.get(0).index()
                >= LEAST_SUBFRAMES - 1;
    if (centreHz != null && centreHz >= LEAST_CENTRE_HZ) {
      double carrierHz = RASTER_HZ * Math.rint((centreHz * (1 + 1e-6 * ppm) + cfoHz) / RASTER_HZ);
      double tied = 1e6 * (carrierHz - centreHz - cfoHz) / centreHz;
      if (Math.abs(tied - ppm) < Math.max(LEAST_TOLERANCE_PPM, (enough ? 4 : 8) * deviation)) {
        return new ClockFit(tied, carrierHz);
      }
    }
    return new ClockFit(enough ? ppm : 0, centreHz == null ? null : (Double) (centreHz + cfoHz));
  }

  /** One for each run, of which another begins at an index. */
  private static List<SimpleRegression> lines(List<Subframe> subframes, long split) {
    Map<Long, SimpleRegression> runs = new TreeMap<>();
    subframes.forEach(
        each ->
            runs.computeIfAbsent(
                    2 * each.run() + (each.index() < split ? 0 : 1),
                    unused -> new SimpleRegression())
                .addData((double) each.index(), late(each)));
    return runs.values().stream().filter(line -> line.getN() > 2).toList();
  }

  /** What their common slope leaves. */
  private static double misfit(List<SimpleRegression> lines) {
    double products = lines.stream().mapToDouble(SimpleRegression::getSumOfCrossProducts).sum();
    return lines.stream().mapToDouble(SimpleRegression::getTotalSumSquares).sum()
        - products * products / lines.stream().mapToDouble(SimpleRegression::getXSumSquares).sum();
  }
}
