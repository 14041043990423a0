package peil.pipeline;

import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import peil.job.Delivery;
import peil.job.JobSettings;
import peil.kafka.ClientSettings;
import peil.message.Topics;

/**
 * Where a job runs.
 *
 * @param kafka the user's cluster, or null to start a broker on {@code kafkaPort} (0 for any)
 * @param stateFolder where checkpoints and the embedded broker's data are kept; null for nowhere
 * @param job its family is the consumer group of a job that reads every stream
 * @param frames the most records that a job which reads every stream takes; empty for no limit
 */
public record PipelineSettings(
    @Nullable ClientSettings kafka,
    int kafkaPort,
    Topics topics,
    @Nullable Path stateFolder,
    OptionalInt uiPort,
    int parallelism,
    Delivery delivery,
    Duration checkpointInterval,
    JobSettings job,
    OptionalInt frames) {

  /** Without a limit on frames. */
  public PipelineSettings(
      @Nullable ClientSettings kafka,
      int kafkaPort,
      Topics topics,
      @Nullable Path stateFolder,
      OptionalInt uiPort,
      int parallelism,
      Delivery delivery,
      Duration checkpointInterval,
      JobSettings job) {
    this(
        kafka,
        kafkaPort,
        topics,
        stateFolder,
        uiPort,
        parallelism,
        delivery,
        checkpointInterval,
        job,
        OptionalInt.empty());
  }
}
