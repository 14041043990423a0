package peil.job;

import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.SoftOutput;
import peil.model.StreamModel;
import peil.receiver.Decoded;
import peil.receiver.SoftBits;
import peil.score.FrameScore;
import peil.stream.FrameDecoder;

/**
 * Decodes each frame with its stream's newest model, then scores it, then offers it for training.
 */
final class ReceiveFunction extends ProcessFunction<PlacedFrame, DecodedFrame> {
  static final OutputTag<FrameScore> SCORES =
      new OutputTag<>("scores", Codecs.FRAME_SCORE.typeInfo());
  static final OutputTag<StreamEvidence> EVIDENCE =
      new OutputTag<>("evidence", Codecs.EVIDENCE.typeInfo());
  private static final long serialVersionUID = 1L;

  private final JobSettings settings;
  private final KafkaEndpoints kafka;
  private transient FrameDecoder decoder;

  /** Null for a receiver without a model. */
  private transient @Nullable ModelFeed models;

  @SuppressWarnings("NullAway.Init") // Flink calls open() first.
  ReceiveFunction(JobSettings settings, KafkaEndpoints kafka) {
    this.settings = settings;
    this.kafka = kafka;
  }

  @Override
  public void open(OpenContext context) throws IOException, InterruptedException {
    decoder = new FrameDecoder(settings.decoder());
    if (settings.decoder().receiver().learned()) {
      models =
          new ModelFeed(
              kafka, settings, getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks());
    }
  }

  @Override
  public void processElement(PlacedFrame placed, Context context, Collector<DecodedFrame> out)
      throws IOException {
    Frame frame = placed.frame();
    StreamModel own = models == null ? null : models.get(frame.stream());
    Decoded decoded = decoder.decode(frame, own == null ? null : own.model());
    DecodedFrame result =
        new DecodedFrame(
            frame.stream(),
            frame.index(),
            placed.place(),
            frame.sentTimeMicros(),
            Frame.nowMicros(),
            frame.link().modulation(),
            settings.job(),
            settings.decoder().receiver().label(),
            decoded.modelVersion(),
            (float) decoded.cfoHz(),
            decoded.symbols(),
            settings.softOutput()
                ? SoftOutput.of(decoded.equalized(), SoftBits.of(decoded))
                : null);
    out.collect(result);
    context.output(
        SCORES,
        new FrameScore(
            frame.stream(),
            frame.index(),
            frame.last(),
            placed.place(),
            result.latencyMicros().orElse(FrameScore.NO_LATENCY),
            decoder.score(frame, decoded)));
    if (models != null) {
      context.output(
          EVIDENCE,
          new StreamEvidence(
              frame.stream(),
              decoder.evidence(frame, decoded, frame.sentSymbols(), settings.adaptation())));
    }
  }

  @Override
  public void close() {
    if (decoder != null) {
      decoder.close();
    }
    if (models != null) {
      models.close();
    }
  }
}
