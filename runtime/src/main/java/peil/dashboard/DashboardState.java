package peil.dashboard;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import peil.kafka.TopicReader;
import peil.message.AdaptationEvent;
import peil.message.Json;
import peil.message.Reject;
import peil.message.SiteReport;
import peil.message.Snapshot;
import peil.message.WindowReport;

/** What the page shows: the recent past of the most recent streams. It is bounded. */
final class DashboardState implements TopicReader.Handler {
  private static final int STREAMS = 200;
  private static final int WINDOWS = 1500;
  private static final int EVENTS = 200;
  private static final int REJECTS = 10;
  private static final long SILENCE_MILLIS = 10_000;

  private final Predicate<String> job;
  private final Map<String, History> streams = new LinkedHashMap<>();
  private final Deque<Reject> rejects = new ArrayDeque<>();
  private long rejected;
  private long lastMillis;
  private @Nullable Status forced;

  /** Where the run stands. */
  enum Status {
    WAITING,
    LIVE,
    ENDED,
    /** Kafka does not answer. */
    DISCONNECTED
  }

  /** A window, and when it was written. */
  record Timed(long timeMs, WindowReport window) {}

  /** The answer to the page: every stream's name, and one stream's history. */
  record View(
      Status status,
      List<String> streams,
      @Nullable String stream,
      List<Timed> windows,
      List<AdaptationEvent> events,
      @Nullable Snapshot snapshot,
      long rejected,
      List<Reject> rejects,
      @Nullable SiteReport site) {}

  private static final class History {
    final Deque<Timed> windows = new ArrayDeque<>();
    final Deque<AdaptationEvent> events = new ArrayDeque<>();
    @Nullable Snapshot snapshot;
    @Nullable SiteReport site;
    long lastMillis;
  }

  DashboardState(Predicate<String> job) {
    this.job = job;
  }

  @Override
  public synchronized void accept(ConsumerRecord<byte[], byte[]> record) {
    long time = record.timestamp();
    read(record, WindowReport.TYPE, WindowReport.class, WindowReport::job)
        .filter(
            window ->
                window.stream() != null && window.receiver() != null && window.latencyMs() != null)
        .ifPresent(window -> add(window, time));
    read(record, AdaptationEvent.TYPE, AdaptationEvent.class, AdaptationEvent::job)
        .filter(event -> event.stream() != null)
        .ifPresent(event -> append(history(event.stream(), time).events, event, EVENTS));
    read(record, Snapshot.TYPE, Snapshot.class, Snapshot::job)
        .filter(snapshot -> snapshot.stream() != null)
        .ifPresent(snapshot -> history(snapshot.stream(), time).snapshot = snapshot);
    read(record, SiteReport.TYPE, SiteReport.class, site -> String.valueOf(site.job()))
        .filter(site -> site.stream() != null)
        .ifPresent(site -> history(String.valueOf(site.stream()), time).site = site);
    read(record, Reject.TYPE, Reject.class, Reject::job)
        .ifPresent(
            reject -> {
              rejected++;
              append(rejects, reject, REJECTS);
            });
  }

  private <T extends Record> Optional<T> read(
      ConsumerRecord<byte[], byte[]> record,
      String type,
      Class<T> shape,
      Function<T, String> jobOf) {
    return Json.read(record.value(), type, shape).filter(found -> job.test(jobOf.apply(found)));
  }

  /** What a repeat or a new run of the stream covers again is dropped. */
  private void add(WindowReport window, long timeMillis) {
    History history = history(window.stream(), timeMillis);
    if (!window.shadow()
        && history.windows.removeIf(old -> old.window.firstFrame() >= window.firstFrame())) {
      history.events.removeIf(event -> event.frame() == null || event.frame() > window.lastFrame());
    }
    append(history.windows, new Timed(timeMillis, window), WINDOWS);
  }

  private History history(String stream, long timeMillis) {
    if (!streams.containsKey(stream) && streams.size() == STREAMS) {
      streams.remove(
          Collections.min(
                  streams.entrySet(),
                  Comparator.comparingLong(entry -> entry.getValue().lastMillis))
              .getKey());
    }
    History history = streams.computeIfAbsent(stream, unused -> new History());
    history.lastMillis = timeMillis;
    lastMillis = Math.max(lastMillis, timeMillis);
    return history;
  }

  private static <T> void append(Deque<T> recent, T value, int limit) {
    recent.add(value);
    if (recent.size() > limit) {
      recent.removeFirst();
    }
  }

  /** Overrides what the records suggest; null goes back to them. */
  synchronized void force(@Nullable Status status) {
    forced = status;
  }

  /** A copy, so that nothing waits while it is sent. An unknown stream gives the first. */
  synchronized View view(@Nullable String wanted, long nowMillis) {
    String stream =
        streams.containsKey(wanted) ? wanted : streams.keySet().stream().findFirst().orElse(null);
    History history = streams.getOrDefault(stream, new History());
    Status seen =
        streams.isEmpty()
            ? Status.WAITING
            : nowMillis - lastMillis > SILENCE_MILLIS ? Status.ENDED : Status.LIVE;
    return new View(
        Objects.requireNonNullElse(forced, seen),
        List.copyOf(streams.keySet()),
        stream,
        List.copyOf(history.windows),
        List.copyOf(history.events),
        history.snapshot,
        rejected,
        List.copyOf(rejects),
        history.site);
  }
}
