package peil.pipeline;

import org.jspecify.annotations.Nullable;
import peil.message.Latency;

/**
 * The totals of a run.
 *
 * @param framesIn the frames that Kafka took from this process; when others send, the records that
 *     the job read
 * @param framesOut the frames read back from the symbols topic
 * @param symbols how many were scored
 * @param ser null when nothing was scored, as is {@code ber}
 * @param framesPerSecond from the first decoded frame to the last; 0 for fewer than two
 */
public record Summary(
    String receiver,
    long framesIn,
    long framesOut,
    long rejected,
    long symbols,
    long symbolErrors,
    @Nullable Double ser,
    @Nullable Double ber,
    double framesPerSecond,
    Latency latencyMs) {
  public static final String TYPE = "summary";

  /** Whether every frame was either decoded or rejected. */
  public boolean complete() {
    return framesOut + rejected >= framesIn;
  }
}
