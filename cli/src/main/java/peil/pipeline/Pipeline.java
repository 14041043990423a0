package peil.pipeline;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.flink.configuration.CoreOptions;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;
import peil.embedded.EmbeddedFlink;
import peil.embedded.EmbeddedKafka;
import peil.embedded.RunningJob;
import peil.embedded.ScratchFolder;
import peil.job.KafkaEndpoints;
import peil.job.Progress;
import peil.job.ReceiverJob;
import peil.message.Topics;
import peil.source.FrameSender;
import peil.source.FrameSource;
import peil.source.Rate;

/** Kafka, Flink and the running job, with a reader of its output. Closing it removes them all. */
public final class Pipeline implements Closeable {
  /** A sender that is this far ahead waits, which bounds the broker's disk and the time to stop. */
  private static final int MAX_FRAMES_IN_FLIGHT = 1000;

  private static final Duration STALL = Duration.ofSeconds(45);
  private static final long POLL_MILLIS = 5;

  private final PipelineSettings settings;
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Tally tally = new Tally();
  private final ClientSettings client;
  private final KafkaCluster kafka;
  private final URI webUi;
  private final RunningJob job;
  private final ResultReader reader;

  /**
   * Starts everything, and returns when the job is running.
   *
   * @param streams the streams that this process will send, which are then all that the job reads;
   *     empty for a job that reads every stream from where its consumer group stopped
   * @param ready told the addresses before any result is passed on
   */
  public Pipeline(
      PipelineSettings settings,
      Set<String> streams,
      BiConsumer<String, URI> ready,
      List<Results> listeners)
      throws IOException, InterruptedException {
    this.settings = settings;
    boolean started = false;
    try {
      if (settings.uiPort().isPresent()) {
        EmbeddedFlink.checkUiPort(settings.uiPort().getAsInt());
      }
      ScratchFolder scratch = own(new ScratchFolder());
      client =
          settings.kafka() != null
              ? settings.kafka()
              : ClientSettings.of(
                  own(new EmbeddedKafka(scratch.folder("kafka"), settings.kafkaPort()))
                      .bootstrap());
      kafka = own(new KafkaCluster(client));
      kafka.createMissing(settings.topics().all());
      Map<TopicPartition, Long> outputStarts = kafka.endOffsets(outputTopics());
      KafkaEndpoints endpoints = endpoints(settings, streams, client, kafka);

      EmbeddedFlink flink =
          own(
              new EmbeddedFlink(
                  scratch.folder("flink"), settings.parallelism(), settings.uiPort()));
      webUi = flink.webUi();
      job =
          flink.submit(
              ReceiverJob.configuration()
                  .set(CoreOptions.DEFAULT_PARALLELISM, settings.parallelism()),
              env -> ReceiverJob.define(env, settings.job(), endpoints));
      job.awaitRunning();
      ready.accept(client.bootstrap(), webUi);
      List<Results> all = Stream.concat(listeners.stream(), Stream.of(tally)).toList();
      reader =
          own(new ResultReader(client, settings.topics(), outputStarts, settings.job().job(), all));
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  private static KafkaEndpoints endpoints(
      PipelineSettings settings, Set<String> streams, ClientSettings client, KafkaCluster kafka)
      throws IOException, InterruptedException {
    Topics topics = settings.topics();
    if (!streams.isEmpty()) {
      return KafkaEndpoints.only(
          client.asMap(), topics, streams, kafka.endOffsets(List.of(topics.frames())));
    }
    return KafkaEndpoints.resuming(client.asMap(), topics, group(settings, client));
  }

  private static String group(PipelineSettings settings, ClientSettings client) {
    return Optional.ofNullable(settings.group())
        .or(client::group)
        .orElse(settings.topics().prefix() + "-receiver");
  }

  /** Sends frames until they end or {@code stop} holds, and waits for the result of each. */
  public Summary send(FrameSource frames, Rate rate, BooleanSupplier stop)
      throws IOException, InterruptedException {
    long sent;
    try (FrameSender sender = new FrameSender(client.asMap(), settings.topics())) {
      sent =
          sender.send(
              frames,
              rate,
              count -> {
                awaitAccounted(count - MAX_FRAMES_IN_FLIGHT);
                return !stop.getAsBoolean();
              });
    }
    awaitAccounted(sent);
    drain();
    return tally.summary(settings.job().receiver().label(), sent);
  }

  /** Decodes what others send, until {@code stop} holds. */
  public Summary serve(BooleanSupplier stop) throws IOException, InterruptedException {
    while (!stop.getAsBoolean()) {
      checkAlive();
      Thread.sleep(10 * POLL_MILLIS);
    }
    Progress progress = drain();
    // Flink's own last commit is asynchronous, and is lost when the source closes first.
    kafka.commit(group(settings, client), settings.topics().frames(), progress.nextOffsets());
    return tally.summary(settings.job().receiver().label(), progress.recordsIn());
  }

  private void awaitAccounted(long frames) throws IOException, InterruptedException {
    checkAlive();
    long seen = tally.accountedFor();
    long deadline = System.nanoTime() + STALL.toNanos();
    while (seen < frames) {
      Thread.sleep(POLL_MILLIS);
      checkAlive();
      if (tally.accountedFor() > seen) {
        seen = tally.accountedFor();
        deadline = System.nanoTime() + STALL.toNanos();
      } else if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "no frame came back for "
                + STALL.toSeconds()
                + " s; is Kafka at "
                + client
                + " still there?");
      }
    }
  }

  private void checkAlive() throws IOException, InterruptedException {
    job.checkAlive();
    reader.checkAlive();
  }

  /** Stops the job, and reads its last output. */
  private Progress drain() throws IOException, InterruptedException {
    Progress read = Progress.of(job.drain());
    reader.finish(kafka.endOffsets(outputTopics()));
    return read;
  }

  private List<String> outputTopics() {
    return List.of(
        settings.topics().symbols(), settings.topics().metrics(), settings.topics().rejects());
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  @Override
  public void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LoggerFactory.getLogger(Pipeline.class).warn("A part did not close", e);
      }
    }
  }
}
