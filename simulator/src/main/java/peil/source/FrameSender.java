package peil.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Topics;

/** Sends frames to Kafka at a steady rate, keyed by stream. */
public final class FrameSender implements AutoCloseable {
  private static final long POLL_NANOS = 20_000_000;

  private final Producer<byte[], byte[]> producer;
  private final String topic;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** Decides whether sending goes on. It may block, to hold the sender back. */
  public interface Gate {
    /** Whether another frame may follow this many. */
    boolean admits(long framesSent) throws IOException, InterruptedException;
  }

  /** Connects with the given client settings, which override the sender's own. */
  public FrameSender(Map<String, String> clientSettings, Topics topics) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 512 << 10);
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    settings.put(ProducerConfig.SEND_BUFFER_CONFIG, -1);
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 20_000);
    if (!clientSettings.containsKey(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)) {
      // A broker that has gone is reported in half a minute, not two.
      settings.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 15_000);
      settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 30_000);
    }
    settings.putAll(clientSettings);
    producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    topic = topics.frames();
  }

  /** Sends until the source ends or the gate shuts; returns how many frames Kafka has taken. */
  public long send(FrameSource source, Rate rate, Gate gate)
      throws IOException, InterruptedException {
    long sent = 0;
    long start = 0;
    for (Frame frame = source.next(); frame != null; frame = source.next()) {
      if (sent == 0) {
        start = System.nanoTime();
      }
      if (!await(start + rate.dueNanos(frame.index()), gate, sent)) {
        break;
      }
      publish(frame.sentAt(Frame.nowMicros()));
      sent++;
    }
    producer.flush();
    throwIfFailed();
    return sent;
  }

  private static boolean await(long dueNanos, Gate gate, long sent)
      throws IOException, InterruptedException {
    while (gate.admits(sent)) {
      long wait = dueNanos - System.nanoTime();
      if (wait <= 0) {
        return true;
      }
      LockSupport.parkNanos(Math.min(wait, POLL_NANOS));
    }
    return false;
  }

  /** Sends one frame as it is, without waiting for Kafka to take it. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the result.
  public void publish(Frame frame) throws IOException {
    producer.send(
        new ProducerRecord<>(topic, frame.stream().getBytes(UTF_8), FrameCodec.encode(frame)),
        (metadata, error) -> {
          if (error != null) {
            failure.compareAndSet(null, error);
          }
        });
    throwIfFailed();
  }

  private void throwIfFailed() throws IOException {
    Exception error = failure.get();
    if (error != null) {
      throw new IOException(
          "Kafka did not take a frame for " + topic + ": " + error.getMessage(), error);
    }
  }

  /** Closes at once: {@link #send} has already waited for everything that can be delivered. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
