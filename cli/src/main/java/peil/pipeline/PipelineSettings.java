package peil.pipeline;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import peil.job.JobSettings;
import peil.message.Topics;

/**
 * Where a job runs.
 *
 * @param kafka the user's cluster, or null to start a broker on {@code kafkaPort} (0 for any)
 * @param group the consumer group of a job that reads every stream; null for the default
 */
public record PipelineSettings(
    @Nullable ClientSettings kafka,
    int kafkaPort,
    Topics topics,
    @Nullable String group,
    OptionalInt uiPort,
    int parallelism,
    JobSettings job) {}
