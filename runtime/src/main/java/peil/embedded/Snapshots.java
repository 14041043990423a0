package peil.embedded;

import java.nio.file.Path;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.jspecify.annotations.Nullable;

/**
 * Where a job keeps its checkpoints and its last savepoint.
 *
 * @param resumeFrom an earlier run's snapshot to start from
 * @param kept whether a later run will go on from this one
 */
public record Snapshots(Path folder, @Nullable Path resumeFrom, boolean kept) {
  Path checkpoints() {
    return folder.resolve("checkpoints");
  }

  Path savepoints() {
    return folder.resolve("savepoints");
  }

  /** Flink takes no percent-escapes in a path. */
  static String uri(Path path) {
    return "file://" + path.toAbsolutePath();
  }

  Configuration settings() {
    Configuration settings =
        new Configuration()
            .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, uri(checkpoints()))
            .set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, false)
            .set(
                CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    return resumeFrom == null
        ? settings
        : settings.set(StateRecoveryOptions.SAVEPOINT_PATH, uri(resumeFrom));
  }
}
