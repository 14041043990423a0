package peil.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import peil.channel.Profile;
import peil.embedded.RunningJob;
import peil.kafka.ClientSettings;
import peil.kafka.TopicReader;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.Topics;
import peil.ofdm.Bandwidth;
import peil.pipeline.Dispatcher;
import peil.pipeline.Results;
import peil.source.FrameSender;
import peil.source.FrameSource;

/**
 * Feeds one job with frames that were made beforehand, and times its symbols' return from Kafka.
 */
final class LoadGenerator implements AutoCloseable {
  private static final int IN_FLIGHT = 256;
  private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(60);

  final ClientSettings client;
  final Topics topics;
  private final RunningJob job;
  private final List<Frame> frames;
  private final FrameSender sender;
  private final TopicReader reader;
  private final Recorder latencyMicros = new Recorder(3);
  private final AtomicLong returned = new AtomicLong();
  private final Map<String, Long> nextIndex = new HashMap<>();
  private volatile long modelVersion;
  private long sent;

  LoadGenerator(ClientSettings client, Topics topics, RunningJob job, List<Frame> frames)
      throws IOException {
    this.client = client;
    this.topics = topics;
    this.job = job;
    this.frames = frames;
    sender = new FrameSender(client.asMap(), topics);
    reader =
        new TopicReader(
            client,
            List.of(topics.symbols()),
            TopicReader.From.OLDEST,
            new Dispatcher(
                topics,
                any -> true,
                List.of(
                    new Results() {
                      @Override
                      public void symbols(DecodedFrame frame) {
                        latencyMicros.recordValue(
                            Math.max(0, Frame.nowMicros() - frame.sentTimeMicros()));
                        modelVersion = frame.modelVersion();
                        returned.incrementAndGet();
                      }
                    })));
  }

  /** 400 frames of a steady channel: EVA at 120 km/h and 30 dB. */
  static List<Frame> frames(Bandwidth bandwidth) throws IOException {
    List<Frame> frames = new ArrayList<>();
    try (FrameSource source = SimulatorBench.scenario(bandwidth, Profile.EVA, 120, 400).open()) {
      for (Frame frame = source.next(); frame != null; frame = source.next()) {
        frames.add(frame);
      }
    }
    return frames;
  }

  static String stream(int number) {
    return "stream-" + number;
  }

  /** The model that decoded the latest frame. */
  long modelVersion() {
    return modelVersion;
  }

  long returned() {
    return returned.get();
  }

  /** Sends as fast as symbols come back, while {@code goOn} holds; returns frames a second. */
  double saturate(int streams, BooleanSupplier goOn) throws IOException, InterruptedException {
    long start = System.nanoTime();
    long before = sent;
    while (goOn.getAsBoolean()) {
      awaitReturned(sent - IN_FLIGHT);
      send(streams, Frame.nowMicros());
    }
    awaitReturned(sent);
    return (sent - before) * 1e9 / (System.nanoTime() - start);
  }

  double saturate(int streams, Duration time) throws IOException, InterruptedException {
    long end = System.nanoTime() + time.toNanos();
    return saturate(streams, () -> System.nanoTime() - end < 0);
  }

  /** Sends one stream at a steady rate, and returns each frame's time from when it was due. */
  Histogram pace(double framesPerSecond, Duration time) throws IOException, InterruptedException {
    latencyMicros.reset();
    offer(framesPerSecond, time);
    awaitReturned(sent);
    return latencyMicros.getIntervalHistogram();
  }

  /** Sends at a rate whatever comes back, and returns how many frames it got out in the time. */
  long offer(double framesPerSecond, Duration time) throws IOException {
    long startNanos = System.nanoTime();
    long startMicros = Frame.nowMicros();
    long count = 0;
    for (long due = 0;
        due < time.toNanos() && System.nanoTime() - startNanos < 2 * time.toNanos();
        due = (long) (++count * 1e9 / framesPerSecond)) {
      for (long wait; (wait = startNanos + due - System.nanoTime()) > 0; ) {
        LockSupport.parkNanos(wait);
      }
      send(1, startMicros + due / 1000);
    }
    return count;
  }

  private void send(int streams, long dueMicros) throws IOException {
    String stream = stream((int) (sent++ % streams));
    long index = nextIndex.merge(stream, 1L, Long::sum) - 1;
    Frame made = frames.get((int) (index % frames.size()));
    sender.publish(
        new Frame(
            stream,
            index,
            dueMicros,
            made.link(),
            made.samples(),
            made.sentSymbols(),
            true,
            false));
  }

  private void awaitReturned(long count) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + STALL_NANOS;
    while (returned.get() < count) {
      job.checkAlive();
      reader.checkAlive();
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("frames did not come back from the job within a minute");
      }
      Thread.sleep(5);
    }
  }

  @Override
  public void close() {
    sender.close();
    reader.close();
  }
}
