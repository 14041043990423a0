package peil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AdamTest {
  @Test
  void theFirstStepMovesEachWeightByTheRateAgainstItsSlope() {
    float[] weights = {1, 1, 1};
    new Adam(3).step(weights, new float[] {50, -0.1f, 0}, 0.01);
    assertThat(weights).containsExactly(new float[] {0.99f, 1.01f, 1}, within(1e-5f));
  }

  @Test
  void aGradientThatIsNotFiniteLeavesNoTrace() {
    float[] weights = {1};
    Adam adam = new Adam(1);
    adam.step(weights, new float[] {Float.NaN}, 0.01);
    adam.step(weights, new float[] {1}, 0.01);
    assertThat(weights[0]).isCloseTo(0.99f, within(1e-5f));
  }
}
