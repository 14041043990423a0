package peil.site.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;

/**
 * The statistics of a fading channel: its power by delay, on a regular grid, and its Doppler
 * spread. Powers are against that of a frame's pilots. Immutable.
 */
public final class DelaySpread {
  /** Staggered pilots tell delays apart over 22.2 µs. */
  static final double WIDEST_MICROS = 1e6 / (3 * Bandwidth.SUBCARRIER_SPACING_HZ);

  static final double MOST_DOPPLER_HZ = 1500;

  private static final int MOST_TAPS = 700;

  private final double firstMicros;
  private final double stepMicros;
  private final float[] powers;
  private final double dopplerHz;
  private final double total;
  private final int hash;

  DelaySpread(double firstMicros, double stepMicros, float[] powers, double dopplerHz) {
    this.firstMicros = firstMicros;
    this.stepMicros = stepMicros;
    this.powers = powers;
    this.dopplerHz = dopplerHz;
    total = IntStream.range(0, powers.length).mapToDouble(tap -> powers[tap]).sum();
    hash = Arrays.hashCode(powers);
  }

  /** Takes all that is left. */
  static DelaySpread read(Values values) {
    double doppler = values.next("Doppler spread", 0, MOST_DOPPLER_HZ);
    double first = values.next("first delay", -WIDEST_MICROS / 2, WIDEST_MICROS / 2);
    double step = values.next("step of delay", 0.01, 1);
    float[] powers = values.powers(MOST_TAPS);
    if (step * (powers.length - 1) > WIDEST_MICROS + 1) {
      throw values.bad("spans more than 23 microseconds");
    }
    return new DelaySpread(first, step, powers, doppler);
  }

  /** Follows a fault's other values. */
  double[] values(double... head) {
    return DoubleStream.concat(
            Arrays.stream(head),
            Arrays.stream(Values.of(powers, dopplerHz, firstMicros, stepMicros)))
        .toArray();
  }

  public int taps() {
    return powers.length;
  }

  public double micros(int tap) {
    return firstMicros + tap * stepMicros;
  }

  double stepMicros() {
    return stepMicros;
  }

  public double power(int tap) {
    return powers[tap];
  }

  public double dopplerHz() {
    return dopplerHz;
  }

  /** Of all the taps. */
  public double power() {
    return total;
  }

  /** Of the taps from one delay up to another. */
  double power(double fromMicros, double toMicros) {
    double sum = 0;
    for (int tap = firstFrom(fromMicros); tap < firstFrom(toMicros); tap++) {
      sum += powers[tap];
    }
    return sum;
  }

  double meanMicros(double fromMicros, double toMicros) {
    double sum = 0;
    for (int tap = firstFrom(fromMicros); tap < firstFrom(toMicros); tap++) {
      sum += micros(tap) * powers[tap];
    }
    return sum / (power(fromMicros, toMicros) + Double.MIN_NORMAL);
  }

  private int firstFrom(double micros) {
    return (int)
        Math.max(0, Math.min(powers.length, Math.ceil((micros - firstMicros) / stepMicros)));
  }

  /** Whether it would serve as a prior for the other, and is not much wider. */
  boolean resembles(DelaySpread other) {
    if (Math.abs(Math.log((dopplerHz + 150) / (other.dopplerHz + 150))) > Math.log(1.4)) {
      return false;
    }
    double negligible = 0.005 * Math.max(power(), other.power());
    return IntStream.range(-12, 24)
        .allMatch(
            micros ->
                Math.abs(
                        Decibels.of(
                            (power(micros - 1, micros + 1) + negligible)
                                / (other.power(micros - 1, micros + 1) + negligible)))
                    < 4);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DelaySpread that
        && firstMicros == that.firstMicros
        && stepMicros == that.stepMicros
        && dopplerHz == that.dopplerHz
        && Arrays.equals(powers, that.powers);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
