package peil.message;

import org.jspecify.annotations.Nullable;

/**
 * A decision about a stream's model: an {@code adaptation} record on the metrics topic.
 *
 * @param frame the index of the stream's latest frame, if there was one
 * @param modelVersion the stream's model after the decision
 * @param serBefore with {@code serAfter}, the SER on held-out frames, if any were looked at
 * @param skippedWindows how many the stream has skipped so far
 * @param request the id of the request that this answers
 */
public record AdaptationEvent(
    String stream,
    String event,
    String reason,
    @Nullable Long frame,
    long modelVersion,
    @Nullable Double serBefore,
    @Nullable Double serAfter,
    long skippedWindows,
    @Nullable String request,
    String job) {
  public static final String TYPE = "adaptation";
}
