package peil.kafka;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import peil.input.BadInputException;
import peil.message.Topics;

/** A Kafka cluster that is known to answer, and peil's topics on it. */
public final class KafkaCluster implements AutoCloseable {
  private static final int PARTITIONS = 4;
  private static final int CONNECT_SECONDS = 5;
  private static final int REQUEST_SECONDS = 20;

  private final ClientSettings settings;
  private final Admin admin;
  private final String id;

  /** Connects, or says within seconds why it cannot. */
  public KafkaCluster(ClientSettings settings) throws IOException, InterruptedException {
    this.settings = settings;
    admin = admin(settings);
    try {
      id =
          await(
              admin
                  .describeCluster(new DescribeClusterOptions().timeoutMs(CONNECT_SECONDS * 1000))
                  .clusterId(),
              "reach");
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private static Admin admin(ClientSettings settings) throws IOException {
    Map<String, Object> config = new HashMap<>();
    config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, REQUEST_SECONDS * 1000);
    config.putAll(settings.asMap());
    try {
      return Admin.create(config);
    } catch (KafkaException e) {
      // The cause is not passed on: a JAAS parser's complaint quotes what it read.
      Throwable root = ExceptionUtils.getRootCause(e);
      if (Arrays.stream(root.getStackTrace())
          .anyMatch(frame -> frame.getClassName().contains(".Jaas"))) {
        throw new BadInputException("--kafka-config: sasl.jaas.config is missing or malformed");
      }
      if (String.valueOf(root.getMessage()).contains("resolvable")) {
        throw new IOException("cannot reach Kafka at " + settings + ": unknown host");
      }
      throw new BadInputException(
          "--kafka-config: "
              + (root instanceof NoSuchFileException ? "no such file: " : "")
              + root.getMessage());
    }
  }

  /** The cluster's own id, which outlasts its address. */
  public String id() {
    return id;
  }

  private static Map<String, String> settingsOf(String topic, Topics names) {
    if (topic.equals(names.models())) {
      // Recent versions outlast compaction, to be rolled back to.
      return Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG,
          TopicConfig.CLEANUP_POLICY_COMPACT,
          TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
          String.valueOf(Duration.ofMinutes(15).toMillis()),
          TopicConfig.SEGMENT_BYTES_CONFIG,
          String.valueOf(32 << 20));
    }
    return topic.equals(names.plots())
        ? Map.of(
            TopicConfig.RETENTION_BYTES_CONFIG,
            String.valueOf(16 << 20),
            TopicConfig.SEGMENT_BYTES_CONFIG,
            String.valueOf(8 << 20))
        : Map.of();
  }

  /** Whether it still answers within seconds. */
  public boolean answers() throws InterruptedException {
    try {
      await(
          admin
              .describeCluster(new DescribeClusterOptions().timeoutMs(CONNECT_SECONDS * 1000))
              .clusterId(),
          "reach");
      return true;
    } catch (IOException silent) {
      return false;
    }
  }

  /** Whether a topic exists. */
  public boolean has(String topic) throws IOException, InterruptedException {
    return await(admin.listTopics().names(), "list the topics of").contains(topic);
  }

  /** Creates those of some topics that do not exist yet, and waits until each can be read. */
  public void createMissing(Topics names, List<String> topics)
      throws IOException, InterruptedException {
    Set<String> existing = await(admin.listTopics().names(), "list the topics of");
    for (String topic : topics) {
      if (!existing.contains(topic)) {
        try {
          await(
              admin
                  .createTopics(
                      List.of(
                          new NewTopic(topic, Optional.of(PARTITIONS), Optional.empty())
                              .configs(settingsOf(topic, names))))
                  .all(),
              "create " + topic + " on");
        } catch (IOException e) {
          if (!(e.getCause() instanceof TopicExistsException)) {
            throw e;
          }
        }
      }
    }
    // Brokers learn of a new topic a moment after the controller has confirmed it.
    for (int attempt = 1; ; attempt++) {
      try {
        endOffsets(topics);
        return;
      } catch (IOException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || attempt == 100) {
          throw e;
        }
        Thread.sleep(100);
      }
    }
  }

  public void delete(List<String> topics) throws IOException, InterruptedException {
    await(admin.deleteTopics(topics).all(), "delete topics on");
  }

  /** Where the next record of each partition will go. */
  public Map<TopicPartition, Long> endOffsets(List<String> topics)
      throws IOException, InterruptedException {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    for (TopicDescription topic :
        await(admin.describeTopics(topics).allTopicNames(), "describe the topics of").values()) {
      topic
          .partitions()
          .forEach(
              partition ->
                  request.put(
                      new TopicPartition(topic.name(), partition.partition()),
                      OffsetSpec.latest()));
    }
    return await(admin.listOffsets(request).all(), "read offsets from").entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }

  /** Records how far a consumer group has read the partitions of a topic. */
  public void commit(String group, String topic, Map<Integer, Long> nextOffsets)
      throws IOException, InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    nextOffsets.forEach(
        (partition, next) ->
            offsets.put(new TopicPartition(topic, partition), new OffsetAndMetadata(next)));
    if (!offsets.isEmpty()) {
      await(admin.alterConsumerGroupOffsets(group, offsets).all(), "commit offsets to");
    }
  }

  private <T> T await(KafkaFuture<T> answer, String action)
      throws IOException, InterruptedException {
    String problem = "cannot " + action + " Kafka at " + settings + ": ";
    String silence = "no answer; check the address, and --kafka-config if it needs SASL or TLS";
    try {
      return answer.get(REQUEST_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(
          problem + (cause instanceof TimeoutException ? silence : cause.getMessage()), cause);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new IOException(problem + silence, e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
