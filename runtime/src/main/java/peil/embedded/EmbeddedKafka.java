package peil.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import peil.embedded.internal.Loopback;

/** One Kafka node in KRaft mode, as both broker and controller. */
public final class EmbeddedKafka implements AutoCloseable {
  /** How long a transaction may wait for a job that is down. */
  public static final Duration TRANSACTION_TIMEOUT = Duration.ofDays(20);

  private static final int NODE = 1;

  private final KafkaRaftServer server;
  private final String bootstrap;

  /**
   * Starts a broker with its data in a folder, new or used before, on a port, or on any free one
   * for 0.
   */
  public EmbeddedKafka(Path folder, int port) throws IOException {
    this(folder, port, Map.of());
  }

  /** The same, with some broker settings replaced. Clients use the listener {@code CLIENT}. */
  public EmbeddedKafka(Path folder, int port, Map<String, String> overrides) throws IOException {
    int[] ports = Loopback.free("Kafka (--kafka-port)", port, 0);
    bootstrap = Loopback.HOST + ":" + ports[0];
    Properties settings = settings(folder, bootstrap, Loopback.HOST + ":" + ports[1]);
    settings.putAll(overrides);
    if (!Files.exists(folder.resolve("meta.properties"))) {
      format(folder);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      close();
      throw new IOException("the embedded Kafka broker did not start on " + bootstrap, e);
    }
  }

  private static Properties settings(Path folder, String client, String controller) {
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", String.valueOf(NODE));
    settings.put("log.dirs", folder.toString());
    settings.put("listeners", "CLIENT://" + client + ",CONTROLLER://" + controller);
    settings.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENT");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", NODE + "@" + controller);

    // One node, and few clients.
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "2");
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20));
    settings.put("controlled.shutdown.enable", "false");
    // A broker that starts again must wait for the session of its former self to lapse.
    settings.put("broker.session.timeout.ms", "4000");
    settings.put("broker.heartbeat.interval.ms", "400");
    settings.put("transaction.max.timeout.ms", String.valueOf(TRANSACTION_TIMEOUT.toMillis()));

    // The system's own socket buffers grow as needed; Kafka's default holds one frame.
    settings.put("socket.send.buffer.bytes", "-1");
    settings.put("socket.receive.buffer.bytes", "-1");

    // A 10 MHz stream in real time is 70 MB a second, which must not fill the disk.
    settings.put("log.retention.bytes", String.valueOf(4L << 30));
    settings.put("log.segment.bytes", String.valueOf(256 << 20));
    settings.put("log.retention.check.interval.ms", "5000");
    settings.put("log.segment.delete.delay.ms", "5000");
    return settings;
  }

  private static void format(Path folder) throws IOException {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .run();
    } catch (Exception e) {
      throw new IOException("cannot prepare Kafka's data in " + folder + ": " + e.getMessage(), e);
    }
  }

  /** The address for clients. */
  public String bootstrap() {
    return bootstrap;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
