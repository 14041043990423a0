package peil.adaptation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriftDetectorTest {
  /** The frames at which it fires, for a residual and a signal power that are given by frame. */
  private static List<Integer> alarms(IntToDoubleFunction residual, IntToDoubleFunction power) {
    DriftDetector detector = new DriftDetector();
    Random random = new Random(1);
    return IntStream.range(0, 5000)
        .filter(
            n -> {
              double value = residual.applyAsDouble(n) * Math.exp(0.3 * random.nextGaussian());
              return detector
                  .observe(new Evidence(n, false, value, value, power.applyAsDouble(n), 0, null))
                  .isPresent();
            })
        .boxed()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 2.5})
  void aStepEitherWayIsFlaggedOnceAndSoon(double factor) {
    assertThat(alarms(n -> n < 1010 ? 0.01 : 0.01 * factor, n -> 1))
        .singleElement()
        .satisfies(frame -> assertThat(frame).isBetween(1010, 1085));
  }

  @Test
  void aSlowRampIsFlagged() {
    assertThat(alarms(n -> 0.01 * Math.exp(n / 4000.0), n -> 1)).isNotEmpty();
  }

  @Test
  void neitherAFadeNorAChangeOfGainIsAShift() {
    assertThat(alarms(n -> n < 2000 ? 0.01 : 0.1, n -> n < 2000 ? 1 : 0.1)).isEmpty();
    assertThat(alarms(n -> 0.01, n -> n < 2000 ? 1 : 1000)).isEmpty();
  }

  @Test
  void framesOfSilenceAreNoEvidence() {
    assertThat(alarms(n -> n / 1000 == 2 ? 0 : 0.01, n -> 1)).isEmpty();
  }

  @Test
  void aStreamThatNeverFittedItsModelIsFlaggedOnce() {
    DriftDetector detector = new DriftDetector();
    assertThat(
            IntStream.range(0, 5000)
                .mapToObj(n -> detector.observe(new Evidence(n, false, 0.03, 0.005, 1, 0, null)))
                .flatMap(Optional::stream))
        .containsExactly("the residual is 5.0 times what the pilots' noise explains");
  }
}
