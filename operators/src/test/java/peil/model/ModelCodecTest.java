package peil.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import peil.message.wire.Wire;
import peil.receiver.ReceiverKind;
import peil.site.SiteFaults;

class ModelCodecTest {
  private static final Model SHIPPED = ModelCodec.shipped("peil-gaussian");

  private static void open(byte[] bytes) {
    ReceiverKind.PEIL_GAUSSIAN.check(ModelCodec.decode(bytes));
  }

  private static Wire.Model.Builder shipped() throws IOException {
    return Wire.Model.parseFrom(ModelCodec.encode(SHIPPED)).toBuilder();
  }

  private static Wire.Model.Builder withFault(String kind, Double... values) throws IOException {
    return shipped()
        .setFormatVersion(2)
        .setSiteFaults(1)
        .addSite(Wire.SiteFault.newBuilder().setKind(kind).addAllValues(List.of(values)));
  }

  @Test
  void onlyAModelWithASiteProfileIsOfVersion2() throws IOException {
    Model with = ModelCodec.decode(withFault("spur", 613.7e3, -5.0, 1.0).build().toByteArray());
    assertThat(SiteFaults.findings(with.site())).containsExactly("a spur at +613.7 kHz, -5 dB");
    assertThat(List.of(with.sameWeights(SHIPPED), with.decodesLike(SHIPPED)))
        .containsExactly(true, false);
    assertThat(Wire.Model.parseFrom(ModelCodec.encode(with)).getFormatVersion()).isEqualTo(2);
    assertThat(ModelCodec.encode(with.withSite(SiteProfile.NONE)))
        .isEqualTo(ModelCodec.encode(SHIPPED));
    assertThat(shipped().getFormatVersion()).isEqualTo(1);
  }

  @Test
  void aProfileHoldsOnlySoManyOfAKind() throws IOException {
    Wire.Model.Builder two = withFault("phase-noise", 10.0).setSiteFaults(2);
    assertThatThrownBy(() -> open(two.addSite(two.getSite(0)).build().toByteArray()))
        .hasMessageContaining("at most 1");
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
            "format version 3",
            shipped().setFormatVersion(3),
            "site profile is cut short",
            shipped().setFormatVersion(2),
            "kind 'ghost'",
            withFault("ghost", 1.0),
            "spur lacks its power",
            withFault("spur", 1e3),
            "impossible frequency NaN",
            withFault("spur", Double.NaN, 0.0, 0.0),
            "has 4 values, not 3",
            withFault("spur", 1e3, 0.0, 0.0, 0.0),
            "'other'",
            shipped().setArchitecture("other"),
            "NaN",
            shipped().setTensors(0, first.toBuilder().setValues(3, Float.NaN)),
            "wrong shape",
            shipped().setTensors(0, first.toBuilder().setShape(0, 5).setShape(1, 1)),
            "impossible shape",
            shipped().setTensors(0, first.toBuilder().setShape(0, Integer.MAX_VALUE)))
        .forEach(
            (reason, model) ->
                assertThatThrownBy(() -> open(model.build().toByteArray()))
                    .hasMessageContaining(reason));
  }
}
