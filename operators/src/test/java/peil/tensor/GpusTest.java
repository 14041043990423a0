package peil.tensor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tensorflow.exceptions.TensorFlowException;
import peil.adaptation.internal.ShippedNetworksCheck;
import peil.tensor.internal.DeviceCheck;

class GpusTest {
  @Test
  void theProbeTellsADeviceThatIsThereFromOneThatIsNot() {
    assertThat(Gpus.sums(Device.CPU)).isTrue();
    assertThat(Gpus.sums(new Device(99, true))).isFalse();
  }

  @Test
  void theProbeRunsEveryReceiversWholeGraphAndItsGradient() {
    assertThat(Gpus.checks()).singleElement().isInstanceOf(ShippedNetworksCheck.class);
    assertThat(Gpus.whyNot(Device.CPU_WHOLE_GRAPH, Gpus.checks())).isEmpty();
  }

  @Test
  void aDeviceThatSumsAndThenFailsIsNotTakenAndTheReasonNamesTheRemedy() {
    DeviceCheck fails =
        device -> {
          // In TensorFlow's words, where libdevice is missing.
          throw new TensorFlowException("JIT compilation failed.\n\t [[{{node Exp}}]]");
        };
    assertThat(Gpus.whyNot(Device.CPU_WHOLE_GRAPH, List.of(fails)).orElseThrow())
        .contains("cannot run the receiver", "JIT compilation failed. [[{{node Exp}}]]", "nvcc");
  }
}
