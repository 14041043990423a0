package peil.stream;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationPolicy;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.Decision;
import peil.adaptation.FineTuner;
import peil.adaptation.Lesson;
import peil.adaptation.StreamState;
import peil.message.Frame;
import peil.message.WindowReport;
import peil.model.Model;
import peil.score.FrameScore;
import peil.score.Window;
import peil.tensor.Device;

/**
 * The synchronous runner: what the job does, on one thread and with no clock, so that decoding
 * waits for training. The same frames therefore give the same windows and the same models every
 * time.
 */
public final class Lockstep implements AutoCloseable {
  /** The {@code job} of its records. */
  public static final String JOB = "lockstep";

  private final AdaptationSettings adaptation;
  private final int windowFrames;
  private final Consumer<WindowReport> windowsOut;
  private final BiConsumer<String, Decision> decisionsOut;
  private final FrameDecoder decoder;
  private final AdaptationPolicy policy;
  private final FineTuner tuner;
  private final Map<String, StreamState> streams = new HashMap<>();
  private final Map<String, Window> windows = new LinkedHashMap<>();

  /**
   * For a learned receiver, or with a site profile for any. Decisions come out with the id of their
   * stream.
   */
  public Lockstep(
      DecoderSettings settings,
      AdaptationSettings adaptation,
      int windowFrames,
      Consumer<WindowReport> windowsOut,
      BiConsumer<String, Decision> decisionsOut) {
    DecoderSettings decoding =
        adaptation.site() == AdaptationSettings.Site.OFF ? settings : settings.withModel();
    Model start =
        decoding
            .startingModel()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        settings.own().label() + " has no weights to adapt"));
    this.adaptation = adaptation;
    this.windowFrames = windowFrames;

    this.windowsOut = windowsOut;
    this.decisionsOut = decisionsOut;
    Device device = settings.resolveDevice(OptionalInt.empty());
    decoder = new FrameDecoder(decoding, device);
    policy = new AdaptationPolicy(adaptation, start);
    tuner = new FineTuner(adaptation, settings.own(), start, device);
  }

  /** Takes the next frame. It is scored on its own sent symbols, and trained on {@code labels}. */
  public void accept(Frame frame, byte @Nullable [] labels) throws InterruptedException {
    StreamState stream = streams.computeIfAbsent(frame.stream(), unused -> policy.newStream());
    Consumer<Decision> out = decision -> decisionsOut.accept(frame.stream(), decision);
    decoder.decode(
        List.of(frame),
        unused -> stream.model(),
        (first, decoded, scores) -> {
          count(
              new FrameScore(
                  frame.stream(),
                  frame.index(),
                  frame.last(),
                  null,
                  FrameScore.NO_LATENCY,
                  scores.get()));
          policy.observe(
              stream,
              FrameDecoder.evidence(
                  frame,
                  decoded,
                  labels,
                  adaptation,
                  policy.learnsWeights(),
                  policy.wantsSamples(stream)),
              true,
              out);
        });
    for (Optional<Lesson> lesson = policy.lesson(stream);
        lesson.isPresent();
        lesson = policy.lesson(stream)) {
      policy.conclude(stream, tuner.teach(lesson.get()), out);
    }
  }

  private void count(FrameScore frame) {
    Window open = windows.get(frame.stream());
    if (open != null && !open.continuesWith(frame, windowFrames)) {
      report(frame.stream());
    }
    windows.computeIfAbsent(frame.stream(), unused -> Window.before(frame)).add(frame);
    if (Window.endsWith(frame, windowFrames)) {
      report(frame.stream());
    }
  }

  private void report(String stream) {
    Objects.requireNonNull(windows.remove(stream)).reports(stream, JOB).forEach(windowsOut);
  }

  /** Reports the windows that are still open. */
  @Override
  public void close() {
    List.copyOf(windows.keySet()).forEach(this::report);
    decoder.close();
    tuner.close();
  }
}
