package peil.equalizer;

import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The power of a subframe's data against its pilots (TS 36.213 5.2). It takes few values, and most
 * blocks share one, so the frame as a whole tells it far better than one block does.
 */
final class DataPower {
  /** ρ_A, for symbols without pilots. */
  private static final double[] LEVELS =
      DoubleStream.of(-6, -4.77, -3, -1.77, 0, 1, 2, 3).map(db -> Math.pow(10, db / 10)).toArray();

  /** ρ_B / ρ_A, for those with. */
  private static final double[] RATIOS_OF_ONE_PORT = {1, 0.8, 0.6, 0.4};

  private static final double[] RATIOS_OF_MORE = {1.25, 1, 0.75, 0.5};

  /** The variance of |X|² over the square of its mean, for the densest constellation. */
  private static final double SYMBOL_VARIANCE = 0.4;

  /** Standard errors within which a level may be the true one. */
  private static final double DEVIATIONS = 3;

  /** Blocks under this, with the noise taken off, count as empty. */
  static final double LEAST = 0.8 * LEVELS[0];

  private DataPower() {}

  /** A measured power, and the standard error of its log. */
  record Estimate(double power, double error) {
    static Estimate of(BlockSample sample, float noise) {
      double gain = sample.meanGain();
      double power = Math.max(LEAST / 100, (sample.energy() - noise) / gain);
      double ratio = noise / (gain * power);
      return new Estimate(
          power,
          Math.sqrt((SYMBOL_VARIANCE + ratio * (2 + ratio)) / Math.max(1e-3, sample.size())));
    }

    /** Whether it stands clear of an empty block's. */
    boolean occupied() {
      return power > LEAST / 2 && DEVIATIONS * error < 1;
    }

    boolean allows(double level) {
      return Math.abs(Math.log(power / level)) < DEVIATIONS * error;
    }

    Estimate over(Estimate other) {
      return new Estimate(power / other.power, Math.hypot(error, other.error));
    }
  }

  /** The level of most of these blocks. */
  static double common(List<Estimate> occupied) {
    return level(LEVELS, occupied);
  }

  /** ρ_B / ρ_A, from each occupied block's. */
  static double ratio(List<Estimate> ratios, int ports) {
    return level(ports == 1 ? RATIOS_OF_ONE_PORT : RATIOS_OF_MORE, ratios);
  }

  /** The levels that a block may have: the common one, and others if it rules that out. */
  static double[] candidates(Estimate own, double common) {
    return !own.occupied() || own.allows(common)
        ? new double[] {common}
        : DoubleStream.concat(DoubleStream.of(common), DoubleStream.of(LEVELS).filter(own::allows))
            .toArray();
  }

  /** 1, unless the median rules that out, and else the level nearest to the median. */
  private static double level(double[] levels, List<Estimate> estimates) {
    if (estimates.isEmpty()) {
      return 1;
    }
    Estimate middle =
        estimates.stream()
            .sorted(Comparator.comparingDouble(Estimate::power))
            .toList()
            .get(estimates.size() / 2);
    // A median of n values has about 1.25 / √n times the error of one.
    if (new Estimate(middle.power, middle.error * Math.min(1, 1.25 / Math.sqrt(estimates.size())))
        .allows(1)) {
      return 1;
    }
    return DoubleStream.of(levels)
        .boxed()
        .min(Comparator.comparingDouble(level -> Math.abs(Math.log(middle.power / level))))
        .orElseThrow();
  }
}
