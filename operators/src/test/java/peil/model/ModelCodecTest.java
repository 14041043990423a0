package peil.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import peil.message.wire.Wire;
import peil.receiver.ReceiverKind;

class ModelCodecTest {
  private static final Model SHIPPED = ModelCodec.shipped("peil-gaussian");

  private static void open(byte[] bytes) {
    ReceiverKind.PEIL_GAUSSIAN.check(ModelCodec.decode(bytes));
  }

  private static Wire.Model.Builder shipped() throws IOException {
    return Wire.Model.parseFrom(ModelCodec.encode(SHIPPED)).toBuilder();
  }

  @Test
  void aModelSurvivesItsFile() {
    assertThat(ModelCodec.decode(ModelCodec.encode(SHIPPED)))
        .usingRecursiveComparison()
        .isEqualTo(SHIPPED);
  }

  @Test
  void theShippedModelSawOnlyEvaAt120() {
    assertThat(SHIPPED.origin()).startsWith("peil train ").contains("--channel EVA --speed 120 ");
  }

  @Test
  void aModelCutShortAnywhereIsRefused() throws IOException {
    byte[] whole = ModelCodec.encode(SHIPPED);
    int withoutLastTensor =
        shipped().removeTensors(SHIPPED.layout().size() - 1).build().getSerializedSize();
    IntStream.concat(IntStream.range(0, 300), IntStream.of(withoutLastTensor, whole.length - 1))
        .forEach(
            length ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> open(Arrays.copyOf(whole, length))));
  }

  @Test
  void eachKindOfWrongModelIsNamed() throws IOException {
    Wire.Tensor first = shipped().getTensors(0);
    Map.of(
            "format version 2", shipped().setFormatVersion(2),
            "'other'", shipped().setArchitecture("other"),
            "NaN", shipped().setTensors(0, first.toBuilder().setValues(3, Float.NaN)),
            "wrong shape", shipped().setTensors(0, first.toBuilder().setShape(0, 5).setShape(1, 1)),
            "impossible shape",
                shipped().setTensors(0, first.toBuilder().setShape(0, Integer.MAX_VALUE)))
        .forEach(
            (reason, model) ->
                assertThatThrownBy(() -> open(model.build().toByteArray()))
                    .hasMessageContaining(reason));
  }
}
