package peil.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Notices a gap of a few microseconds. The sync signals take that for another path, but the pilots'
 * timing shows a step, far larger than its scatter to either side.
 */
final class TimingSteps {
  private static final int SIDE = 7;

  /** The earlier side may be this short, at the start. */
  private static final int LEAST_BEFORE = 2;

  /** Subframes between the sides, one of which holds the gap. */
  private static final int BETWEEN = 2;

  private static final double LEAST_SECONDS = 1.2e-6;

  /** Standard errors. */
  private static final double DEVIATIONS = 10;

  private final List<Subframe> recent = new ArrayList<>();

  /** So many samples went missing after this subframe. */
  record Step(Subframe before, double samples) {}

  Optional<Step> observe(Subframe subframe) {
    recent.add(subframe);
    if (recent.size() > 2 * SIDE + BETWEEN) {
      recent.remove(0);
    }
    int before = recent.size() - SIDE - BETWEEN;
    if (before < LEAST_BEFORE) {
      return Optional.empty();
    }
    Subframe last = recent.get(before - 1);
    Lock lock = last.reading().lock();
    double[] late =
        recent.stream()
            .mapToDouble(
                each -> each.reading().start() - lock.after(each.index() - last.index()).position())
            .toArray();
    double[] early = Arrays.copyOf(late, before);
    double[] after = Arrays.copyOfRange(late, before + BETWEEN, late.length);
    double missing = StatUtils.mean(early) - StatUtils.mean(after);
    double variance =
        ((before - 1) * StatUtils.variance(early) + (SIDE - 1) * StatUtils.variance(after))
            / (before + SIDE - 2);
    // The paths' mean also moves in a fade, but not at once.
    double sudden = StatUtils.mean(early, before - 2, 2) - StatUtils.mean(after, 0, 2);
    return sudden > 0.8 * missing
            && missing
                > Math.max(
                    LEAST_SECONDS * lock.sampleRateHz(),
                    DEVIATIONS * Math.sqrt(variance * (1.0 / before + 1.0 / SIDE)))
        ? Optional.of(new Step(last, missing))
        : Optional.empty();
  }

  void forget() {
    recent.clear();
  }
}
