package peil.adaptation.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import peil.tensor.Device;

class ShippedNetworksCheckTest {
  @ParameterizedTest
  @ValueSource(floats = {0, 1.2f, Float.NaN})
  void aDeviceThatDisagreesWithTheCpuFails(float result) {
    assertThatThrownBy(
            () ->
                ShippedNetworksCheck.compare(
                    "a gradient",
                    on -> new float[] {on.wholeGraph() ? result : 1},
                    Device.CPU_WHOLE_GRAPH))
        .hasMessageContaining("disagree on a gradient");
  }
}
