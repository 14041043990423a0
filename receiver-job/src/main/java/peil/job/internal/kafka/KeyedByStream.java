package peil.job.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import peil.kafka.internal.StreamPartition;
import peil.message.Json;

/**
 * Writes records to one topic, each into its stream's partition, and never one that is too large.
 */
public final class KeyedByStream<T>
    implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
  private static final long serialVersionUID = 1L;

  /** With its headers, a record of this size is within Kafka's default limits of 1 MiB. */
  static final int MAX_BYTES = 1_000_000;

  private final String topic;
  private final Part<T, String> streamOf;
  private final Part<T, String> keyOf;
  private final Part<T, byte[]> valueOf;

  /** One part of a record. */
  public interface Part<T, P> extends Serializable {
    @Nullable P of(T value);
  }

  /** With the stream id as the key. */
  public KeyedByStream(String topic, Part<T, String> streamOf, Part<T, byte[]> valueOf) {
    this(topic, streamOf, streamOf, valueOf);
  }

  public KeyedByStream(
      String topic, Part<T, String> streamOf, Part<T, String> keyOf, Part<T, byte[]> valueOf) {
    this.keyOf = keyOf;
    this.topic = topic;
    this.streamOf = streamOf;
    this.valueOf = valueOf;
  }

  public static <T extends Record> KeyedByStream<T> json(
      String topic, Part<T, String> streamOf, String type) {
    return new KeyedByStream<>(topic, streamOf, value -> Json.write(type, value).getBytes(UTF_8));
  }

  /**
   * Every field is bounded, so that no record reaches the limit. One that did would fail the job
   * again after each restore, and is dropped instead.
   */
  @Override
  public @Nullable ProducerRecord<byte[], byte[]> serialize(
      T value, KafkaSinkContext context, Long timestamp) {
    byte[] stream = bytes(streamOf.of(value));
    byte[] key = bytes(keyOf.of(value));
    byte[] bytes = valueOf.of(value);
    int size = (key == null ? 0 : key.length) + (bytes == null ? 0 : bytes.length);
    if (size > MAX_BYTES) {
      LoggerFactory.getLogger(KeyedByStream.class)
          .error(
              "A record of {} bytes for {} was dropped; the limit is {}", size, topic, MAX_BYTES);
      return null;
    }
    Integer partition =
        stream == null || Arrays.equals(stream, key)
            ? null
            : StreamPartition.of(stream, context.getPartitionsForTopic(topic).length);
    return new ProducerRecord<>(topic, partition, key, bytes);
  }

  private static byte @Nullable [] bytes(@Nullable String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  /** The sink looks on this topic for transactions that an earlier attempt left open. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
  }
}
