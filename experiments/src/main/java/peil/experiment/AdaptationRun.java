package peil.experiment;

import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.Decision;
import peil.adaptation.internal.SiteReports;
import peil.message.Frame;
import peil.message.WindowReport;
import peil.model.Model;
import peil.pipeline.Results;
import peil.pipeline.Summary;
import peil.receiver.ReceiverKind;
import peil.receiver.ReceiverSpec;
import peil.scenario.Scenario;
import peil.score.Score;
import peil.source.FrameSource;
import peil.stream.DecoderSettings;
import peil.stream.Lockstep;

/** A scenario's way through {@link Lockstep}: counts of its errors and of the decisions. */
public final class AdaptationRun {
  private final Map<Optional<String>, Score> scores = new HashMap<>();
  private final Map<Decision.Kind, Long> decisions = new EnumMap<>(Decision.Kind.class);
  private long frames;

  private AdaptationRun() {}

  /**
   * Runs a scenario, passing on each window and event as it comes.
   *
   * @param labels the symbols that training takes a frame to have carried
   */
  public static AdaptationRun of(
      Scenario scenario,
      DecoderSettings decoder,
      AdaptationSettings adaptation,
      int windowFrames,
      Function<Frame, byte @Nullable []> labels,
      Results listener)
      throws IOException, InterruptedException {
    AdaptationRun run = new AdaptationRun();
    Set<String> withSite = new HashSet<>();
    try (FrameSource frames = scenario.open();
        Lockstep lockstep =
            new Lockstep(
                decoder,
                adaptation,
                windowFrames,
                window -> {
                  run.add(window);
                  listener.window(window);
                },
                (stream, decision) -> {
                  run.decisions.merge(decision.kind(), 1L, Long::sum);
                  listener.event(decision.event(stream, null, Lockstep.JOB));
                  Model model = decision.published();
                  if (model != null && (withSite.remove(stream) || !model.site().isEmpty())) {
                    if (!model.site().isEmpty()) {
                      withSite.add(stream);
                    }
                    listener.site(SiteReports.of(stream, model, decision.frame(), Lockstep.JOB));
                  }
                })) {
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        lockstep.accept(frame, labels.apply(frame));
      }
    }
    return run;
  }

  private void add(WindowReport window) {
    frames += window.shadow() ? 0 : window.frames();
    scores.merge(
        window.shadow() ? Optional.of(window.receiver()) : Optional.empty(),
        Score.of(window),
        Score::plus);
  }

  public long frames() {
    return frames;
  }

  /** The error rates of a receiver that ran for comparison, or with null of the adapting one. */
  public Summary.Compared rates(@Nullable ReceiverKind compared) {
    return ratesOf(Optional.ofNullable(compared).map(ReceiverKind::label));
  }

  /** The error rates of any receiver that ran for comparison. */
  public Summary.Compared comparedRates(ReceiverSpec compared) {
    return ratesOf(Optional.of(compared.label()));
  }

  private Summary.Compared ratesOf(Optional<String> compared) {
    return Summary.Compared.of(compared.orElse(""), scores.getOrDefault(compared, Score.NONE));
  }

  public long count(Decision.Kind kind) {
    return decisions.getOrDefault(kind, 0L);
  }
}
