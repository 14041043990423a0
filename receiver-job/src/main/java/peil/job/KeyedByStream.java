package peil.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import peil.message.Json;

/** Writes records to one topic, with the stream id as their key. */
final class KeyedByStream<T>
    implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
  private static final long serialVersionUID = 1L;

  private final String topic;
  private final Part<T, String> streamOf;
  private final Part<T, byte[]> valueOf;

  /** One part of a record. */
  interface Part<T, P> extends Serializable {
    @Nullable P of(T value);
  }

  KeyedByStream(String topic, Part<T, String> streamOf, Part<T, byte[]> valueOf) {
    this.topic = topic;
    this.streamOf = streamOf;
    this.valueOf = valueOf;
  }

  static <T extends Record> KeyedByStream<T> json(
      String topic, Part<T, String> streamOf, String type) {
    return new KeyedByStream<>(topic, streamOf, value -> Json.write(type, value).getBytes(UTF_8));
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(
      T value, KafkaSinkContext context, Long timestamp) {
    String stream = streamOf.of(value);
    return new ProducerRecord<>(
        topic, stream == null ? null : stream.getBytes(UTF_8), valueOf.of(value));
  }

  /** The sink looks on this topic for transactions that an earlier attempt left open. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
  }
}
