package peil.job.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import peil.job.internal.state.Codecs;
import peil.job.internal.state.RawRecord;
import peil.message.Place;

/** Takes Kafka's records as they are: all of them, or those with some keys. */
public final class RawRecordSchema implements KafkaRecordDeserializationSchema<RawRecord> {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // Set.copyOf gives a serialisable set.
  private final @Nullable Set<String> keys;

  private transient long emitted;

  public RawRecordSchema(@Nullable Set<String> keys) {
    this.keys = keys == null ? null : Set.copyOf(keys);
  }

  public boolean takesAll() {
    return keys == null;
  }

  /** How many records this copy has passed on. Each subtask has its own. */
  long emitted() {
    return emitted;
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<RawRecord> out) {
    if (keys == null || (record.key() != null && keys.contains(new String(record.key(), UTF_8)))) {
      emitted++;
      out.collect(
          new RawRecord(
              record.topic(), new Place(record.partition(), record.offset()), record.value()));
    }
  }

  @Override
  public TypeInformation<RawRecord> getProducedType() {
    return Codecs.RAW.typeInfo();
  }
}
