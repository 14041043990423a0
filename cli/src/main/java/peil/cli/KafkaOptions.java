package peil.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import peil.message.Topics;
import peil.pipeline.ClientSettings;
import picocli.CommandLine.Option;

/** The options that say which Kafka to use. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class KafkaOptions {
  @Option(names = "--bootstrap", paramLabel = "HOST:PORT", description = "Use this Kafka cluster.")
  private @Nullable String bootstrap;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, such as those for SASL and TLS.")
  private @Nullable Path config;

  @Option(
      names = "--topic-prefix",
      paramLabel = "NAME",
      defaultValue = "peil",
      description = "The topics are NAME.frames, NAME.symbols and so on.")
  Topics topics;

  @Option(
      names = "--log",
      paramLabel = "FILE",
      description = "Where Kafka and Flink log. Default: a new file in ~/.local/state/peil.")
  private @Nullable Path log;

  /** Whether the user named a cluster. */
  boolean given() {
    return bootstrap != null || config != null;
  }

  ClientSettings client() {
    return ClientSettings.read(bootstrap, config);
  }

  Path startLog() {
    return LogFile.start(log);
  }
}
