package peil.channel;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The channel conditions.
 *
 * @param snrDb mean symbol energy over noise per resource element, across the fading ensemble
 */
public record Conditions(
    Profile profile, double speedKmh, double snrDb, double cfoHz, List<Fault> faults) {
  public static final double MAX_SPEED_KMH = 1000;
  public static final double MIN_SNR_DB = -50;
  public static final double MAX_SNR_DB = 200;
  public static final double MAX_CFO_HZ = 1e6;

  private static final double USUAL_CFO_HZ = 4500;

  public Conditions {
    check(speedKmh, snrDb, cfoHz);
    faults = List.copyOf(faults);
  }

  /** Without faults. */
  public Conditions(Profile profile, double speedKmh, double snrDb, double cfoHz) {
    this(profile, speedKmh, snrDb, cfoHz, List.of());
  }

  /** Throws an {@link IllegalArgumentException} for values that cannot be simulated. */
  public static void check(double speedKmh, double snrDb, double cfoHz) {
    if (!(speedKmh >= 0 && speedKmh <= MAX_SPEED_KMH)) {
      throw new IllegalArgumentException("a speed of " + speedKmh + " km/h is outside 0 to 1000");
    }
    if (!(snrDb >= MIN_SNR_DB && snrDb <= MAX_SNR_DB)) {
      throw new IllegalArgumentException("an SNR of " + snrDb + " dB is outside -50 to 200");
    }
    if (!(Math.abs(cfoHz) <= MAX_CFO_HZ)) {
      throw new IllegalArgumentException("a CFO of " + cfoHz + " Hz is beyond 1 MHz");
    }
  }

  /** A CFO for when none is given: uniform in ±4.5 kHz. */
  public static double randomCfoHz(UniformRandomProvider random) {
    return random.nextDouble(-USUAL_CFO_HZ, USUAL_CFO_HZ);
  }

  public double noisePower() {
    return Math.pow(10, -snrDb / 10);
  }
}
