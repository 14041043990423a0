package peil.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

class FadingTest {
  /** The gain of every tap at each step, as [tap][step]. */
  private static Grid run(Fading fading, int taps, int steps, IntToDoubleFunction speedKmh) {
    Grid gains = new Grid(Fading.TERMS, taps);
    Grid series = new Grid(taps, steps);
    for (int step = 0; step < steps; step++) {
      fading.step(speedKmh.applyAsDouble(step), gains);
      for (int tap = 0; tap < taps; tap++) {
        series.row(tap).set(step, gains.row(0).re()[tap], gains.row(0).im()[tap]);
      }
    }
    return series;
  }

  private static Grid run(Profile profile, int steps, double speedKmh) {
    return run(
        profile.newFading(Seeds.random(1, "test"), false),
        profile.taps().size(),
        steps,
        step -> speedKmh);
  }

  private static double correlation(ComplexVector a, ComplexVector b, int lag) {
    double sum =
        IntStream.range(lag, a.length())
            .mapToDouble(n -> a.re()[n] * b.re()[n - lag] + a.im()[n] * b.im()[n - lag])
            .sum();
    return sum / Math.sqrt(a.energy() * b.energy());
  }

  private static double turn(ComplexVector gain, int step) {
    return Math.IEEEremainder(
        Math.atan2(gain.im()[step + 1], gain.re()[step + 1])
            - Math.atan2(gain.im()[step], gain.re()[step]),
        2 * Math.PI);
  }

  @ParameterizedTest
  @CsvSource({
    "EPA, 0 -1 -2 -3 -8 -17.2 -20.8",
    "EVA, 0 -1.5 -1.4 -3.6 -0.6 -9.1 -7 -12 -16.9",
    "ETU, -1 -1 -1 0 0 0 -3 -5 -7"
  })
  void tapPowersAreThoseOfTheStandardAndSumToOne(String name, String decibels) {
    double[] powers =
        Arrays.stream(decibels.split(" ", -1))
            .mapToDouble(db -> Math.pow(10, Double.parseDouble(db) / 10))
            .toArray();
    Grid series = run(Profile.parse(name), 60_000, 360);
    for (int tap = 0; tap < powers.length; tap++) {
      assertThat(series.row(tap).energy() / 60_000)
          .isCloseTo(powers[tap] / Arrays.stream(powers).sum(), withinPercentage(3));
    }
  }

  @Test
  void tapAutocorrelationFollowsTheBesselFunction() {
    ComplexVector gain = run(Profile.EVA, 140_000, 120).row(0);
    for (int lag = 0; lag < 150; lag += 5) {
      assertThat(correlation(gain, gain, lag))
          .isCloseTo(BesselJ.value(0, 2 * Math.PI * 289.1 * lag / 14_000), within(0.02));
    }
  }

  @Test
  void tapsAreUncorrelated() {
    Grid series = run(Profile.ETU, 140_000, 360);
    for (int tap = 1; tap < series.rows(); tap++) {
      assertThat(correlation(series.row(0), series.row(tap), 0)).isCloseTo(0, within(0.05));
    }
  }

  @Test
  void fadesAreAsDeepAndFrequentAsRayleighs() {
    ComplexVector gain =
        run(Profile.rayleigh("flat", new double[] {0}, new double[] {0}), 500_000, 500).row(0);
    for (double level : new double[] {0.01, 0.1, 1, 2}) {
      long below =
          IntStream.range(0, gain.length())
              .filter(n -> Math.pow(Math.hypot(gain.re()[n], gain.im()[n]), 2) < level)
              .count();
      assertThat((double) below / gain.length())
          .isCloseTo(1 - Math.exp(-level), withinPercentage(5));
    }
  }

  @Test
  void aChangeOfSpeedMakesNoJump() {
    ComplexVector gain =
        run(
                Profile.EVA.newFading(Seeds.random(1, "test"), false),
                9,
                2000,
                step -> step < 1000 ? 10 : 30)
            .row(0);
    assertThat(Math.hypot(gain.re()[1000] - gain.re()[999], gain.im()[1000] - gain.im()[999]))
        .isLessThan(0.03);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1.7, 1.79, 1.8, 1.82, 3.5, 3.7, 5.39, 5.5, 7.3})
  void theTrainsShiftFollowsTheStandardsTrajectory(double seconds) {
    int step = (int) (seconds * 14_000);
    ComplexVector gain = run(Profile.HST, step + 2, 300).row(0);
    // TS 36.101 B.3.2 to B.3.4.
    double metres = (step + 1) / 14_000.0 * 300 / 3.6 % 600;
    double x = metres <= 300 ? 150 - metres : -450 + metres;
    assertThat(turn(gain, step) * 14_000 / (2 * Math.PI))
        .isCloseTo(750 * x / Math.sqrt(4 + x * x), within(0.5));
    assertThat(Math.hypot(gain.re()[step], gain.im()[step])).isCloseTo(1, within(1e-6));
  }
}
