package peil.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.kafka.ClientSettings;
import peil.kafka.KafkaCluster;
import peil.kafka.TopicReader;
import peil.kafka.internal.StreamPartition;
import peil.message.AdaptationEvent;
import peil.message.Frame;
import peil.message.Json;
import peil.message.Topics;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.model.ModelRequest;
import peil.model.StreamModel;
import peil.model.internal.ModelKey;

/**
 * The client of the model topics: the models of a running job, as its topics show them, and
 * requests to change them.
 */
public final class ModelDesk implements AutoCloseable {
  private static final Duration REQUEST_LIFE = Duration.ofSeconds(15);

  /** With exactly-once delivery, the answer also waits for a checkpoint. */
  private static final Duration ANSWER_WAIT = REQUEST_LIFE.plusSeconds(5);

  private final ClientSettings client;
  private final Topics topics;
  private final KafkaCluster kafka;

  private final @Nullable String group;

  /**
   * One version of a stream's model, without its weights.
   *
   * @param group the consumer group of the job that published it, or the id of a single run
   */
  public record Version(
      String stream,
      String receiver,
      long modelVersion,
      long parentVersion,
      String origin,
      String published,
      String group) {
    public static final String TYPE = "model";

    /** Without a group. */
    public Version(
        String stream,
        String receiver,
        long modelVersion,
        long parentVersion,
        String origin,
        String published) {
      this(stream, receiver, modelVersion, parentVersion, origin, published, "");
    }

    /** Of a record of the models topic, with its timestamp. */
    public static Version of(StreamModel record, long timeMillis) {
      Model model = record.model();
      return new Version(
          record.stream(),
          model.architecture(),
          model.version(),
          model.parentVersion(),
          model.origin(),
          Instant.ofEpochMilli(timeMillis).truncatedTo(ChronoUnit.SECONDS).toString(),
          ModelKey.group(record.lineage()));
    }
  }

  /** For every job on these topics. */
  public ModelDesk(ClientSettings client, Topics topics) throws IOException, InterruptedException {
    this(client, topics, null);
  }

  /** For the job with this consumer group; with null, for every job. */
  public ModelDesk(ClientSettings client, Topics topics, @Nullable String group)
      throws IOException, InterruptedException {
    this.group = group;
    this.client = client;
    this.topics = topics;
    kafka = new KafkaCluster(client);
    if (!kafka.has(topics.models())) {
      kafka.close();
      throw new BadInputException(
          "no job has run here: Kafka at " + client + " has no topic " + topics.models());
    }
  }

  /** By stream, the versions of its latest lineage that the topic still holds, oldest first. */
  public NavigableMap<String, List<Version>> versions() throws IOException, InterruptedException {
    NavigableMap<String, List<Version>> versions = new TreeMap<>();
    read(none -> false)
        .latest(group)
        .forEach(
            (stream, history) ->
                versions.put(
                    stream, history.stream().map(ModelHistories.Stored::version).toList()));
    return versions;
  }

  /** The groups that have a model of a stream, or with null of any. */
  public List<String> groups(@Nullable String stream) throws IOException, InterruptedException {
    return read(none -> false).groups(stream);
  }

  /** The weights of a version, if the topic still holds them. */
  public Optional<Model> model(String stream, long version)
      throws IOException, InterruptedException {
    return read(record -> record.stream().equals(stream) && record.model().version() == version)
        .latest(group)
        .getOrDefault(stream, List.of())
        .stream()
        .flatMap(stored -> Stream.ofNullable(stored.model()))
        .findFirst();
  }

  /** Writes tombstones for what other single runs left of this group's streams. */
  void dropOtherSingleRuns() throws IOException, InterruptedException {
    List<ModelKey> keys = read(none -> false).otherSingleRuns(Objects.requireNonNull(group));
    try (Producer<byte[], byte[]> producer = producer()) {
      int partitions = producer.partitionsFor(topics.models()).size();
      for (ModelKey key : keys) {
        producer
            .send(
                new ProducerRecord<>(
                    topics.models(),
                    StreamPartition.of(key.stream().getBytes(UTF_8), partitions),
                    key.text().getBytes(UTF_8),
                    null))
            .get();
      }
    } catch (ExecutionException | KafkaException e) {
      throw new IOException("Kafka did not take a tombstone", e);
    }
  }

  private Producer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        new HashMap<>(client.asMap()), new ByteArraySerializer(), new ByteArraySerializer());
  }

  private ModelHistories read(Predicate<StreamModel> keepWeights)
      throws IOException, InterruptedException {
    ModelHistories histories = new ModelHistories(keepWeights);
    try (TopicReader reader =
        new TopicReader(client, List.of(topics.models()), TopicReader.From.OLDEST, histories)) {
      reader.catchUp();
    }
    return histories;
  }

  /**
   * Asks the job to give a stream a model, and returns its answer.
   *
   * @param model null for the one that the job starts streams with
   */
  public AdaptationEvent request(String stream, @Nullable Model model, boolean rollback)
      throws IOException, InterruptedException {
    String id = UUID.randomUUID().toString();
    CompletableFuture<AdaptationEvent> answer = new CompletableFuture<>();
    TopicReader.Handler listener =
        record ->
            Json.read(record.value(), AdaptationEvent.TYPE, AdaptationEvent.class)
                .filter(event -> id.equals(event.request()))
                .ifPresent(answer::complete);
    try (TopicReader reader =
            new TopicReader(client, List.of(topics.metrics()), TopicReader.From.NOW, listener);
        Producer<byte[], byte[]> producer = producer()) {
      ModelRequest request =
          new ModelRequest(
              id,
              stream,
              Frame.nowMicros() + REQUEST_LIFE.toNanos() / 1000,
              rollback,
              model == null ? null : ModelCodec.encode(model),
              Objects.requireNonNullElse(group, ""));
      producer
          .send(new ProducerRecord<>(topics.requests(), stream.getBytes(UTF_8), request.encode()))
          .get();
      reader.checkAlive();
      return answer.get(ANSWER_WAIT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(
          "Kafka did not take the request: "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new IOException(
          "no job"
              + (group == null ? "" : " of the group '" + group + "'")
              + " answered within "
              + ANSWER_WAIT.toSeconds()
              + " s, and the request has lapsed; is `peil receive` running?",
          e);
    }
  }

  @Override
  public void close() {
    kafka.close();
  }
}
