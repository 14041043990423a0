package peil.pipeline;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import peil.message.BadRecordException;
import peil.message.DecodedFrame;
import peil.message.Json;
import peil.message.Reject;
import peil.message.Topics;
import peil.message.WindowReport;

/** Follows the output topics on its own thread, and passes on what one job wrote. */
final class ResultReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final long FINISH_SECONDS = 30;

  private final Topics topics;
  private final String job;
  private final List<Results> listeners;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private volatile @Nullable Map<TopicPartition, Long> ends;
  private volatile boolean closed;

  ResultReader(
      ClientSettings client,
      Topics topics,
      Map<TopicPartition, Long> starts,
      String job,
      List<Results> listeners) {
    this.topics = topics;
    this.job = job;
    this.listeners = listeners;
    Map<String, Object> settings = new HashMap<>(client.asMap());
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
    consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(starts.keySet());
    starts.forEach(consumer::seek);
    Thread thread = new Thread(this::run, "peil-results");
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      while (!closed && !reachedEnds()) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
          dispatch(record);
        }
      }
      done.complete(null);
    } catch (IOException | RuntimeException e) {
      done.completeExceptionally(e);
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private boolean reachedEnds() {
    Map<TopicPartition, Long> targets = ends;
    return targets != null
        && consumer.assignment().stream()
            .allMatch(p -> consumer.position(p) >= targets.getOrDefault(p, 0L));
  }

  private void dispatch(ConsumerRecord<byte[], byte[]> record) throws IOException {
    if (record.topic().equals(topics.metrics())) {
      Json.read(record.value(), WindowReport.TYPE, WindowReport.class)
          .filter(window -> job.equals(window.job()))
          .ifPresent(window -> listeners.forEach(listener -> listener.window(window)));
    } else if (record.topic().equals(topics.rejects())) {
      Json.read(record.value(), Reject.TYPE, Reject.class)
          .filter(reject -> job.equals(reject.job()))
          .ifPresent(reject -> listeners.forEach(listener -> listener.reject(reject)));
    } else {
      DecodedFrame frame;
      try {
        frame = DecodedFrame.decode(record.value());
      } catch (BadRecordException notOurs) {
        return;
      }
      if (job.equals(frame.job())) {
        for (Results listener : listeners) {
          listener.symbols(frame);
        }
      }
    }
  }

  /** Throws if reading, or a listener, has failed. */
  void checkAlive() throws IOException, InterruptedException {
    if (done.isCompletedExceptionally()) {
      await();
    }
  }

  /** Reads up to these offsets, and stops. */
  void finish(Map<TopicPartition, Long> endOffsets) throws IOException, InterruptedException {
    ends = endOffsets;
    await();
  }

  private void await() throws IOException, InterruptedException {
    try {
      done.get(FINISH_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(
          "cannot take the job's output: "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new IOException("the job's last output did not arrive from Kafka", e);
    }
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
  }
}
