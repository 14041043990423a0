package peil.stream;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.Evidence;
import peil.message.Frame;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.score.Totals;

/**
 * Decodes a frame, scores it, and only then looks at what it could teach. The receivers are handed
 * the samples and the link alone. Not thread-safe.
 */
public final class FrameDecoder implements AutoCloseable {
  private final DecoderSettings settings;
  private final @Nullable Model startingModel;
  private final Receiver receiver;
  private final List<Receiver> shadows;
  private final Map<Bandwidth, ComplexVector> buffers = new EnumMap<>(Bandwidth.class);

  public FrameDecoder(DecoderSettings settings) {
    this.settings = settings;
    startingModel = settings.startingModel().orElse(null);
    receiver = settings.receiver().open(startingModel, settings.refine());
    shadows =
        settings.compare().stream()
            .map(
                kind ->
                    kind.open(
                        kind == settings.receiver() ? startingModel : null, settings.refine()))
            .toList();
    // TensorFlow prepares a graph on its first run, which no real frame should wait for.
    Link any = new Link(Bandwidth.PRB_6, Modulation.QPSK, 0, 0);
    Stream.concat(Stream.of(receiver), shadows.stream())
        .forEach(each -> each.receive(buffer(any), any));
  }

  /** Decodes with the stream's own model, or with the starting model if it has none. */
  public Decoded decode(Frame frame, @Nullable Model own) {
    if (startingModel != null) {
      receiver.use(own != null ? own : startingModel);
    }
    ComplexVector samples = buffer(frame.link());
    frame.samples().copyTo(samples);
    return receiver.receive(samples, frame.link());
  }

  /** Scores the frame that was last decoded, and has the other receivers decode it too. */
  public List<Totals> score(Frame frame, Decoded decoded) {
    List<Totals> scores = new ArrayList<>(1 + shadows.size());
    scores.add(Totals.of(settings.receiver().label(), false, decoded, frame.sentSymbols()));
    for (int i = 0; i < shadows.size(); i++) {
      Decoded other = shadows.get(i).receive(decoded.observed());
      scores.add(Totals.of(settings.compare().get(i).label(), true, other, frame.sentSymbols()));
    }
    return scores;
  }

  /** What adaptation needs from the frame that was last decoded. */
  public Evidence evidence(
      Frame frame, Decoded decoded, byte @Nullable [] labels, AdaptationSettings adaptation) {
    if (adaptation.mode() == AdaptationSettings.Mode.OFF) {
      return Evidence.none(frame.index(), frame.last());
    }
    if (adaptation.labels() == AdaptationSettings.Labels.DECISIONS) {
      return Evidence.unlabelled(frame.index(), frame.last(), decoded);
    }
    return Evidence.of(frame.index(), frame.last(), decoded, frame.trainable() ? labels : null);
  }

  private ComplexVector buffer(Link link) {
    return buffers.computeIfAbsent(
        link.bandwidth(), bandwidth -> new ComplexVector(bandwidth.samplesPerFrame()));
  }

  @Override
  public void close() {
    receiver.close();
    shadows.forEach(Receiver::close);
  }
}
