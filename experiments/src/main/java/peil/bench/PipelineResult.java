package peil.bench;

import org.jspecify.annotations.Nullable;
import peil.message.Latency;

/**
 * One job from Kafka to Kafka.
 *
 * @param adapt when the job fine-tunes; null for the passthrough
 * @param framesPerSecond with the job saturated
 * @param passthroughRatio that, over the passthrough's
 * @param latencyRate the steady load, in frames a second, at which the latency was taken
 * @param latencyMs from when a frame was due to reading its symbols back from Kafka
 */
public record PipelineResult(
    String receiver,
    int refine,
    @Nullable String adapt,
    int streams,
    double framesPerSecond,
    double passthroughRatio,
    @Nullable Double latencyRate,
    Latency latencyMs) {
  public static final String TYPE = "pipeline";
}
