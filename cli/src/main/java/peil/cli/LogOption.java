package peil.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the libraries log. */
final class LogOption {
  @Option(
      names = "--log",
      paramLabel = "FILE",
      description = "Where Kafka and Flink log. Default: a new file in ~/.local/state/peil.")
  private @Nullable Path log;

  Path start() {
    return LogFile.start(log);
  }
}
