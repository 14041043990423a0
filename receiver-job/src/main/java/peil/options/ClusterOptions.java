package peil.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import peil.kafka.ClientSettings;
import peil.message.Topics;
import picocli.CommandLine.Option;

/** The options that say which Kafka to use. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ClusterOptions {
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
  private Topics topics;

  /** Whether the user named a cluster. */
  public boolean given() {
    return bootstrap != null || config != null;
  }

  public ClientSettings client() {
    return ClientSettings.read(bootstrap, config);
  }

  public Topics topics() {
    return topics;
  }
}
