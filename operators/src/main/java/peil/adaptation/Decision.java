package peil.adaptation;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import peil.input.internal.Excerpt;
import peil.message.AdaptationEvent;
import peil.model.Model;

/**
 * An adaptation event: something that the policy did, and why.
 *
 * @param frame the index of the stream's latest frame; −1 before the first
 * @param published the new model, if this decision made one
 * @param serBefore with {@code serAfter}, the SER on held-out frames, if any were looked at
 */
public record Decision(
    Kind kind,
    String reason,
    long frame,
    long modelVersion,
    long skippedWindows,
    @Nullable Model published,
    @Nullable Double serBefore,
    @Nullable Double serAfter) {
  /** The kinds of decision. */
  public enum Kind {
    /** The channel has shifted. */
    DRIFT,
    /** A window gave a better model. */
    PUBLISHED,
    /** A window gave none. */
    KEPT,
    /** A window's worth of frames was not trained on. */
    SKIPPED,
    /** The gain has levelled off. */
    SETTLED,
    /** The stream began again at index 0. */
    RESTARTED,
    PUSHED,
    ROLLED_BACK,
    /** A push or a rollback was not carried out. */
    REFUSED,
    /** An idle stream's state was dropped. */
    EXPIRED,
    /** There are too many streams for this one to have a model of its own. */
    UNADAPTED;

    /** The name in events and metrics. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The decision as a record of the metrics topic. */
  public AdaptationEvent event(String stream, @Nullable String request, String job) {
    return new AdaptationEvent(
        stream,
        kind.label(),
        Excerpt.message(reason),
        frame < 0 ? null : frame,
        modelVersion,
        serBefore,
        serAfter,
        skippedWindows,
        request,
        job);
  }
}
