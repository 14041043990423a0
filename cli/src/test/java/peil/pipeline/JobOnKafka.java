package peil.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.testutils.CommonTestUtils;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import peil.embedded.EmbeddedKafka;
import peil.job.JobSettings;
import peil.job.KafkaEndpoints;
import peil.job.ReceiverJob;
import peil.message.BadRecordException;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Json;
import peil.message.Reject;
import peil.message.Topics;
import peil.message.WindowReport;
import peil.receiver.ReceiverKind;

/** The job on a test cluster and a real broker, under a topic prefix of its own. */
final class JobOnKafka implements Closeable {
  final Topics topics = new Topics("t" + UUID.randomUUID());
  final JobClient job;

  private final Map<String, Object> client;
  private final KafkaProducer<byte[], byte[]> producer;

  JobOnKafka(EmbeddedKafka broker, MiniCluster cluster, ReceiverKind receiver) throws Exception {
    ClientSettings settings = ClientSettings.of(broker.bootstrap());
    try (KafkaCluster kafka = new KafkaCluster(settings)) {
      kafka.createMissing(topics.all());
    }
    client = Map.copyOf(settings.asMap());
    producer = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(ReceiverJob.configuration());
    env.setParallelism(2);
    ReceiverJob.define(
        env,
        new JobSettings("test", receiver, null, 10, Duration.ofSeconds(3)),
        KafkaEndpoints.resuming(settings.asMap(), topics, topics.prefix()));
    job = env.executeAsync();
    CommonTestUtils.waitForAllTaskRunning(cluster, job.getJobID(), false);
  }

  RecordMetadata send(String key, byte[] value) throws Exception {
    return producer.send(new ProducerRecord<>(topics.frames(), key.getBytes(UTF_8), value)).get();
  }

  void send(List<Frame> frames) throws Exception {
    for (Frame frame : frames) {
      send(frame.stream(), FrameCodec.encode(frame.sentAt(Frame.nowMicros())));
    }
  }

  List<DecodedFrame> symbols(int count) throws BadRecordException {
    List<DecodedFrame> frames = new ArrayList<>();
    for (byte[] value : read(topics.symbols(), values -> values.size() >= count)) {
      frames.add(DecodedFrame.decode(value));
    }
    return frames;
  }

  /** The windows, once they hold this many frames. */
  List<WindowReport> windows(int frames) {
    return windows(
        read(
            topics.metrics(),
            values -> windows(values).stream().mapToLong(WindowReport::frames).sum() >= frames));
  }

  private static List<WindowReport> windows(List<byte[]> values) {
    return values.stream()
        .map(value -> Json.read(value, WindowReport.TYPE, WindowReport.class).orElseThrow())
        .toList();
  }

  List<Reject> rejects(int count) {
    return read(topics.rejects(), values -> values.size() >= count).stream()
        .map(value -> Json.read(value, Reject.TYPE, Reject.class).orElseThrow())
        .toList();
  }

  private List<byte[]> read(String topic, Predicate<List<byte[]>> enough) {
    List<byte[]> values = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
      consumer.seekToBeginning(consumer.assignment());
      while (!enough.test(values)) {
        consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
      }
    }
    return values;
  }

  @Override
  public void close() {
    producer.close();
    job.cancel().join();
  }
}
