package peil.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import peil.message.DecodedFrame;
import peil.message.Reject;
import peil.message.Topics;
import peil.message.WindowReport;

/** The job's source and sinks. Delivery is at least once. */
public final class KafkaEndpoints {
  private final Map<String, String> clientSettings;
  private final Topics topics;
  private final OffsetsInitializer start;
  private final @Nullable String group;
  private final RawRecords records;

  private KafkaEndpoints(
      Map<String, String> clientSettings,
      Topics topics,
      OffsetsInitializer start,
      @Nullable String group,
      RawRecords records) {
    this.clientSettings = Map.copyOf(clientSettings);
    this.topics = topics;
    this.start = start;
    this.group = group;
    this.records = records;
  }

  /** Reads every record, from where a consumer group stopped, or else from the oldest. */
  @SuppressWarnings("deprecation") // The connector takes no other type for the strategy.
  public static KafkaEndpoints resuming(
      Map<String, String> clientSettings, Topics topics, String group) {
    return new KafkaEndpoints(
        clientSettings,
        topics,
        OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST),
        group,
        new RawRecords(null));
  }

  /**
   * Reads some streams from the given offsets, and commits to no consumer group. Other records on a
   * shared topic are left to the job that they are meant for.
   */
  public static KafkaEndpoints only(
      Map<String, String> clientSettings,
      Topics topics,
      Set<String> streams,
      Map<TopicPartition, Long> offsets) {
    return new KafkaEndpoints(
        clientSettings,
        topics,
        OffsetsInitializer.offsets(new HashMap<>(offsets)),
        null,
        new RawRecords(Set.copyOf(streams)));
  }

  KafkaSource<RawRecord> frames() {
    Properties settings = new Properties();
    // The system's own socket buffers grow as needed; Kafka's default holds one frame.
    settings.setProperty(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
    settings.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.putAll(clientSettings);
    if (group == null) {
      settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    } else {
      settings.setProperty(ConsumerConfig.GROUP_ID_CONFIG, group);
    }
    return KafkaSource.<RawRecord>builder()
        .setProperties(settings)
        .setTopics(topics.frames())
        .setStartingOffsets(start)
        .setDeserializer(records)
        .build();
  }

  KafkaSink<DecodedFrame> symbols() {
    return sink(topics.symbols(), DecodedFrame::stream, Codecs.DECODED);
  }

  KafkaSink<WindowReport> metrics() {
    return sink(topics.metrics(), WindowReport::stream, Codecs.WINDOW_REPORT);
  }

  KafkaSink<Reject> rejects() {
    return sink(topics.rejects(), Reject::stream, Codecs.REJECT);
  }

  private <T> KafkaSink<T> sink(String topic, StreamOf<T> streamOf, MessageCodec<T> codec) {
    Properties settings = new Properties();
    settings.setProperty(ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(256 << 10));
    settings.setProperty(ProducerConfig.SEND_BUFFER_CONFIG, "-1");
    settings.putAll(clientSettings);
    KafkaRecordSerializationSchema<T> schema =
        (value, context, timestamp) -> {
          String stream = streamOf.stream(value);
          return new ProducerRecord<>(
              topic, stream == null ? null : stream.getBytes(UTF_8), codec.encode(value));
        };
    return KafkaSink.<T>builder()
        .setKafkaProducerConfig(settings)
        .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
        .setRecordSerializer(schema)
        .build();
  }

  private interface StreamOf<T> extends Serializable {
    @Nullable String stream(T value);
  }

  private static final class RawRecords implements KafkaRecordDeserializationSchema<RawRecord> {
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Set.copyOf gives a serialisable set.
    private final @Nullable Set<String> keys;

    RawRecords(@Nullable Set<String> keys) {
      this.keys = keys;
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<RawRecord> out) {
      if (keys == null
          || (record.key() != null && keys.contains(new String(record.key(), UTF_8)))) {
        out.collect(
            new RawRecord(record.topic(), record.partition(), record.offset(), record.value()));
      }
    }

    @Override
    public TypeInformation<RawRecord> getProducedType() {
      return Codecs.RAW.typeInfo();
    }
  }
}
