package peil.job;

import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.score.Score;

/** Decodes each frame, then scores it. The receiver is handed the samples and the link alone. */
final class ReceiveFunction extends ProcessFunction<Frame, DecodedFrame> {
  static final OutputTag<FrameScore> SCORES =
      new OutputTag<>("scores", Codecs.FRAME_SCORE.typeInfo());

  private static final long serialVersionUID = 1L;

  private final JobSettings settings;
  private transient Receiver receiver;
  private transient Map<Bandwidth, ComplexVector> buffers;

  @SuppressWarnings("NullAway.Init") // Flink calls open() first.
  ReceiveFunction(JobSettings settings) {
    this.settings = settings;
  }

  @Override
  public void open(OpenContext context) {
    buffers = new EnumMap<>(Bandwidth.class);
    receiver = settings.openReceiver();
    // TensorFlow prepares a graph on its first run, which no real frame should wait for.
    receiver.receive(buffer(Bandwidth.PRB_6), new Link(Bandwidth.PRB_6, Modulation.QPSK, 0, 0));
  }

  @Override
  public void processElement(Frame frame, Context context, Collector<DecodedFrame> out) {
    Link link = frame.link();
    ComplexVector samples = buffer(link.bandwidth());
    frame.samples().copyTo(samples);
    Decoded decoded = receiver.receive(samples, link);
    DecodedFrame result =
        new DecodedFrame(
            frame.stream(),
            frame.index(),
            frame.sentTimeMicros(),
            Frame.nowMicros(),
            link.modulation(),
            settings.job(),
            settings.receiver().label(),
            decoded.modelVersion(),
            (float) decoded.cfoHz(),
            decoded.symbols());
    out.collect(result);

    byte[] sent = frame.sentSymbols();
    Score score = Score.of(decoded, sent != null ? sent : decoded.symbols(), link.modulation());
    context.output(
        SCORES,
        new FrameScore(
            frame.stream(),
            frame.index(),
            frame.last(),
            sent != null,
            score,
            decoded.cfoHz(),
            decoded.modelVersion(),
            result.latencyMicros().orElse(FrameScore.NO_LATENCY)));
  }

  private ComplexVector buffer(Bandwidth bandwidth) {
    return buffers.computeIfAbsent(
        bandwidth, unused -> new ComplexVector(bandwidth.samplesPerFrame()));
  }

  @Override
  public void close() {
    if (receiver != null) {
      receiver.close();
    }
  }
}
