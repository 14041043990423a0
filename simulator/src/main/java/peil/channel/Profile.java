package peil.channel;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import peil.ofdm.Doppler;
import peil.ofdm.Tap;

/** A channel model: its taps, whose powers sum to 1, and how their gains move. */
public final class Profile {
  public static final int MAX_TAPS = 64;
  public static final double MAX_DELAY_NANOS = 50_000;

  // TS 36.101 B.2.1.
  public static final Profile EPA =
      rayleigh(
          "EPA",
          new double[] {0, 30, 70, 90, 110, 190, 410},
          new double[] {0, -1, -2, -3, -8, -17.2, -20.8});
  public static final Profile EVA =
      rayleigh(
          "EVA",
          new double[] {0, 30, 150, 310, 370, 710, 1090, 1730, 2510},
          new double[] {0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9});
  public static final Profile ETU =
      rayleigh(
          "ETU",
          new double[] {0, 50, 120, 200, 230, 500, 1600, 2300, 5000},
          new double[] {-1, -1, -1, 0, 0, 0, -3, -5, -7});

  /** The high-speed train of TS 36.101 B.3. */
  public static final Profile HST = new Profile("HST", List.of(new Tap(0, 1)), Motion.TRAIN);

  /** A gain of 1, at any speed. */
  public static final Profile AWGN = new Profile("AWGN", List.of(new Tap(0, 1)), Motion.NONE);

  private enum Motion {
    NONE,
    JAKES,
    TRAIN
  }

  private final String name;
  private final List<Tap> taps;
  private final Motion motion;

  private Profile(String name, List<Tap> taps, Motion motion) {
    this.name = name;
    this.taps = taps;
    this.motion = motion;
  }

  /** Independent Rayleigh taps with the Jakes spectrum. Only the powers' ratios matter. */
  public static Profile rayleigh(String name, double[] delaysNanos, double[] powersDb) {
    if (delaysNanos.length != powersDb.length
        || powersDb.length < 1
        || powersDb.length > MAX_TAPS) {
      throw new IllegalArgumentException(
          "a channel has 1 to " + MAX_TAPS + " taps, each with a delay and a power");
    }
    if (!Arrays.stream(delaysNanos).allMatch(delay -> delay >= 0 && delay <= MAX_DELAY_NANOS)
        || !Arrays.stream(powersDb).allMatch(db -> Math.abs(db) <= 200)) {
      throw new IllegalArgumentException(
          "a tap has a delay of 0 to 50000 ns and a power within ±200 dB");
    }
    double[] powers = Arrays.stream(powersDb).map(db -> Math.pow(10, db / 10)).toArray();
    double total = Arrays.stream(powers).sum();
    return new Profile(
        name,
        IntStream.range(0, powers.length)
            .mapToObj(i -> new Tap(delaysNanos[i], powers[i] / total))
            .toList(),
        Motion.JAKES);
  }

  /**
   * A channel that no standard describes: 1 to 16 taps, most of them early, within a span of up to
   * 5.3 µs. Their powers fall off by up to 25 dB over the span, and scatter by 4 dB.
   */
  public static Profile random(UniformRandomProvider random) {
    double span = 5300 * Math.min(1, 1.2 * Math.pow(random.nextDouble(), 1.3));
    double fallDb = 25 * random.nextDouble();
    double crowding = 1 + 2 * random.nextDouble();
    int taps = 1 + random.nextInt(16);
    double[] shares =
        IntStream.range(0, taps)
            .mapToDouble(i -> i < 2 ? i : Math.pow(random.nextDouble(), crowding))
            .toArray();
    NormalizedGaussianSampler scatter = ZigguratSampler.NormalizedGaussian.of(random);
    return rayleigh(
        "random",
        Arrays.stream(shares).map(share -> span * share).toArray(),
        Arrays.stream(shares).map(share -> 4 * scatter.sample() - fallDb * share).toArray());
  }

  /** This channel with every path so much later. A simulation takes no delay below zero. */
  public Profile delayed(double nanos) {
    return nanos == 0
        ? this
        : new Profile(
            name,
            taps.stream().map(tap -> new Tap(tap.delayNanos() + nanos, tap.power())).toList(),
            motion);
  }

  /** A standard profile by name, in either case. */
  public static Profile parse(String name) {
    return Stream.of(EPA, EVA, ETU, HST, AWGN)
        .filter(profile -> profile.name.equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + name + "' is not a channel; use EPA, EVA, ETU, HST or AWGN"));
  }

  public String name() {
    return name;
  }

  public List<Tap> taps() {
    return taps;
  }

  /** Whether speed changes anything. */
  public boolean moves() {
    return motion != Motion.NONE;
  }

  /** The autocorrelation of a tap at a speed, by lag in seconds. */
  public DoubleUnaryOperator timeCorrelation(double speedKmh) {
    return switch (motion) {
      case NONE -> lag -> 1;
      case JAKES -> lag -> Doppler.jakesCorrelation(Doppler.hzAt(speedKmh), lag);
      case TRAIN -> lag -> TrainFading.correlation(speedKmh, lag);
    };
  }

  /** The share of power that leaks between subcarriers at a speed. */
  public double iciPower(double speedKmh) {
    return switch (motion) {
      case NONE -> 0;
      case JAKES -> Doppler.iciPower(Doppler.hzAt(speedKmh));
      // Nearly all of a train's power is at ±f_d, whose mean square is twice that of Jakes.
      case TRAIN -> 2 * Doppler.iciPower(TrainFading.maxDopplerHz(speedKmh));
    };
  }

  /** Starts the fading. A train starts midway between two masts, or {@code anywhere}. */
  Fading newFading(UniformRandomProvider random, boolean anywhere) {
    return switch (motion) {
      case NONE -> (speedKmh, gains) -> gains.row(0).set(0, 1, 0);
      case JAKES -> new JakesFading(taps, random);
      case TRAIN -> new TrainFading(anywhere ? random.nextDouble() : 0);
    };
  }

  /** Whether one can follow the other without a break in the fading. */
  boolean sameChannel(Profile other) {
    return motion == other.motion && taps.equals(other.taps);
  }

  @Override
  public String toString() {
    return name;
  }
}
