package peil.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.Place;
import peil.message.Reject;
import peil.message.WindowReport;
import peil.score.Score;

/**
 * Counts what a job wrote, as read back from Kafka. After a failure, output comes again from the
 * last checkpoint. Its place in the frames topic gives it away, and the later window counts.
 */
final class Tally implements Results {
  private static final int STREAMS_REMEMBERED = 10_000;
  private static final int WINDOWS_REMEMBERED = 200;

  private final String framesTopic;
  private final Histogram latencyMicros = new Histogram(3);
  private final Histogram deliveryMicros = new Histogram(3);
  private final Map<Source, Long> lastOffsets = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Source, Deque<Counted>> recentWindows = new LinkedHashMap<>(16, 0.75f, true);

  /** By the name of a receiver for comparison; the job's own is under "". */
  private final Map<String, Score> scores = new LinkedHashMap<>();

  private long framesOut;
  private long rejected;
  private long firstDecodedMicros = Long.MAX_VALUE;
  private long lastDecodedMicros = Long.MIN_VALUE;

  /** Output that comes in the order of the frames topic. */
  private record Source(String kind, @Nullable String stream, int partition) {}

  private record Counted(long offset, Score score) {}

  Tally(String framesTopic) {
    this.framesTopic = framesTopic;
  }

  @Override
  public synchronized void symbols(DecodedFrame frame) {
    if (isNew(
        new Source("symbols", frame.stream(), frame.framePlace().partition()),
        frame.framePlace().offset())) {
      framesOut++;
      firstDecodedMicros = Math.min(firstDecodedMicros, frame.decodedTimeMicros());
      lastDecodedMicros = Math.max(lastDecodedMicros, frame.decodedTimeMicros());
      frame
          .latencyMicros()
          .ifPresent(
              micros -> {
                latencyMicros.recordValue(micros);
                deliveryMicros.recordValue(
                    Math.max(micros, Frame.nowMicros() - frame.sentTimeMicros()));
              });
    }
  }

  @Override
  public synchronized void window(WindowReport window) {
    String receiver = window.shadow() ? window.receiver() : "";
    Place place = Objects.requireNonNull(window.firstRecord());
    Deque<Counted> recent =
        recentWindows.computeIfAbsent(
            new Source(receiver, window.stream(), place.partition()), unused -> new ArrayDeque<>());
    while (!recent.isEmpty() && recent.getLast().offset >= place.offset()) {
      Score old = recent.removeLast().score;
      scores.merge(
          receiver,
          new Score(-old.symbols(), -old.symbolErrors(), -old.bits(), -old.bitErrors(), 0, 0),
          Score::plus);
    }
    Score score = Score.of(window);
    scores.merge(receiver, score, Score::plus);
    recent.add(new Counted(place.offset(), score));
    if (recent.size() > WINDOWS_REMEMBERED) {
      recent.removeFirst();
    }
    trim(recentWindows);
  }

  @Override
  public synchronized void reject(Reject reject) {
    // Rejects without a stream have no key, and so no order to tell a repeat by.
    if (reject.topic().equals(framesTopic)
        && (reject.stream() == null
            || isNew(
                new Source("rejects", reject.stream(), reject.partition()), reject.offset()))) {
      rejected++;
    }
  }

  private boolean isNew(Source source, long offset) {
    if (offset <= lastOffsets.getOrDefault(source, -1L)) {
      return false;
    }
    lastOffsets.put(source, offset);
    trim(lastOffsets);
    return true;
  }

  private static void trim(Map<Source, ?> leastRecentFirst) {
    if (leastRecentFirst.size() > STREAMS_REMEMBERED) {
      leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
    }
  }

  synchronized long accountedFor() {
    return framesOut + rejected;
  }

  synchronized Summary summary(String receiver, long framesIn) {
    Score own = scores.getOrDefault("", Score.NONE);
    Summary.Compared rates = Summary.Compared.of(receiver, own);
    return new Summary(
        receiver,
        framesIn,
        framesOut,
        rejected,
        own.symbols(),
        own.symbolErrors(),
        rates.ser(),
        rates.ber(),
        lastDecodedMicros > firstDecodedMicros
            ? (framesOut - 1) * 1e6 / (lastDecodedMicros - firstDecodedMicros)
            : 0,
        Percentiles.of(latencyMicros),
        Percentiles.of(deliveryMicros),
        scores.entrySet().stream()
            .filter(entry -> !entry.getKey().isEmpty())
            .map(entry -> Summary.Compared.of(entry.getKey(), entry.getValue()))
            .toList(),
        null);
  }
}
