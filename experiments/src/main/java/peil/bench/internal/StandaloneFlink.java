package peil.bench.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import peil.embedded.internal.Loopback;

/** A Flink session cluster on loopback, each part a process. A TaskManager has one slot. */
public final class StandaloneFlink {
  static final String JOB_MANAGER = "jobmanager";

  private final JavaProcesses processes;

  /** Writes the cluster's configuration into the processes' folder, and starts them. */
  public StandaloneFlink(JavaProcesses processes, int taskManagers) throws IOException {
    this.processes = processes;
    int[] ports = Loopback.free("Flink", 0, 0);
    try (InputStream settings =
        Objects.requireNonNull(StandaloneFlink.class.getResourceAsStream("config.yaml"))) {
      Files.writeString(
          processes.folder().resolve("config.yaml"),
          new String(settings.readAllBytes(), UTF_8)
              .replace("RPC_PORT", String.valueOf(ports[0]))
              .replace("REST_PORT", String.valueOf(ports[1]))
              .replace("CHECKPOINTS", checkpoints().toString().replace("'", "''")));
    }
    List<String> args = List.of("--configDir", processes.folder().toString());
    processes.start(
        JOB_MANAGER,
        "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint",
        args);
    for (int i = 0; i < taskManagers; i++) {
      processes.start(
          taskManager(i), "org.apache.flink.runtime.taskexecutor.TaskManagerRunner", args);
    }
  }

  /** A TaskManager's name among the processes. */
  public static String taskManager(int number) {
    return "taskmanager-" + number;
  }

  /** What a client needs to reach it. */
  public Configuration configuration() {
    return GlobalConfiguration.loadConfiguration(processes.folder().toString());
  }

  private Path checkpoints() {
    return processes.folder().resolve("checkpoints");
  }

  /** The newest complete checkpoint of any job. A restored job numbers on from its checkpoint. */
  Optional<Path> newestCheckpoint() throws IOException {
    if (!Files.isDirectory(checkpoints())) {
      return Optional.empty();
    }
    try (Stream<Path> folders = Files.walk(checkpoints(), 2)) {
      return folders
          .filter(folder -> Files.exists(folder.resolve("_metadata")))
          .max(
              Comparator.comparingLong(
                  folder ->
                      Long.parseLong(
                          String.valueOf(folder.getFileName()).substring("chk-".length()))));
    }
  }
}
