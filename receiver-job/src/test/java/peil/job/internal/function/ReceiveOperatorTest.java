package peil.job.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import peil.job.internal.kafka.ModelTopic;
import peil.job.internal.state.Codecs;
import peil.job.internal.state.PlacedFrame;
import peil.kafka.ClientSettings;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.Place;
import peil.message.Samples;
import peil.message.Topics;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;

class ReceiveOperatorTest {
  @Test
  void framesWaitingInABatchComeOutInOrderBeforeACheckpointAndAfterAMillisecond() throws Exception {
    ReceiveOperator operator =
        new ReceiveOperator(
            TestSettings.LS,
            new ModelTopic(ClientSettings.of("127.0.0.1:1"), Topics.DEFAULT.models(), "unused"),
            () -> 0);
    try (var harness =
        new OneInputStreamOperatorTestHarness<>(
            operator, Codecs.FRAME.typeInfo().createSerializer(null))) {
      harness.setup(Codecs.DECODED.typeInfo().createSerializer(null));
      harness.open();
      for (int index = 0; index < 19; index++) {
        harness.processElement(frame(index), 0);
      }
      assertThat(harness.extractOutputValues()).hasSize(16);
      harness.prepareSnapshotPreBarrier(1);
      assertThat(harness.extractOutputValues()).hasSize(19);
      harness.processElement(frame(19), 0);
      harness.setProcessingTime(1);
      assertThat(harness.extractOutputValues())
          .extracting(DecodedFrame::index)
          .containsExactlyElementsOf(LongStream.range(0, 20).boxed().toList());
    }
  }

  private static PlacedFrame frame(long index) {
    Bandwidth bandwidth = index % 5 == 0 ? Bandwidth.PRB_15 : Bandwidth.PRB_6;
    return new PlacedFrame(
        new Frame(
            "a",
            index,
            0,
            new Link(bandwidth, Modulation.QPSK, 0, 0),
            Samples.int16(new ComplexVector(bandwidth.samplesPerFrame())),
            null,
            false,
            false),
        new Place(0, index));
  }
}
