package peil.embedded.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import peil.embedded.EmbeddedKafka;
import peil.embedded.Parts;
import peil.embedded.ScratchFolder;
import peil.embedded.StateFolder;
import peil.kafka.ClientSettings;
import peil.kafka.KafkaCluster;
import peil.message.Topics;

/** The embedded broker without a job, with peil's topics on it. */
public final class StandaloneBroker implements AutoCloseable {
  private static final int USUAL_PORT = 9092;

  private final Parts parts = new Parts();
  private final String bootstrap;

  /**
   * Starts the broker.
   *
   * @param stateFolder as that of {@code receive}; null for a temporary one
   * @param port empty for the folder's last one, the usual one or any, whichever is free
   */
  public StandaloneBroker(@Nullable Path stateFolder, OptionalInt port, Topics topics)
      throws IOException, InterruptedException {
    boolean started = false;
    try {
      StateFolder state = stateFolder == null ? null : parts.own(new StateFolder(stateFolder));
      Path data = state != null ? state.kafka() : parts.own(new ScratchFolder()).folder("kafka");
      int last = state == null ? 0 : state.kafkaPort();
      bootstrap =
          parts
              .own(
                  new EmbeddedKafka(
                      data, port.orElseGet(() -> last != 0 ? last : Loopback.ifFree(USUAL_PORT))))
              .bootstrap();
      try (KafkaCluster kafka = new KafkaCluster(ClientSettings.of(bootstrap))) {
        if (state != null) {
          state.claim(new StateFolder.Owner(kafka.id(), topics.prefix(), bootstrap));
        }
        kafka.createMissing(topics, topics.all());
      }
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  public String bootstrap() {
    return bootstrap;
  }

  @Override
  public void close() {
    parts.close();
  }
}
