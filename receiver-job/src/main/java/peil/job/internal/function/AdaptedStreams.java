package peil.job.internal.function;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The streams that one subtask adapts. It is not checkpointed: every stream's timer enters it again
 * within a second of a restore, and so time during which the job was down makes no stream idle.
 */
final class AdaptedStreams {
  /** How many streams may hold training frames at once. */
  private static final int MAX_BUFFERING = 8;

  private final int maxStreams;
  private final Map<String, Entry> entries = new HashMap<>();
  private final Set<String> buffering = new HashSet<>();

  /** One stream's times, in milliseconds. */
  static final class Entry {
    long lastSeen;
    long lastPublished = Long.MIN_VALUE / 2;
  }

  private final String job;

  AdaptedStreams(String job, int maxStreams) {
    this.job = job;
    this.maxStreams = maxStreams;
  }

  boolean has(String stream) {
    return entries.containsKey(stream);
  }

  boolean full() {
    return entries.size() >= maxStreams;
  }

  Entry enter(String stream, long nowMillis) {
    return entries.computeIfAbsent(
        stream,
        unused -> {
          Entry entry = new Entry();
          entry.lastSeen = nowMillis;
          return entry;
        });
  }

  void leave(String stream) {
    entries.remove(stream);
    buffering.remove(stream);
    SettledStreams.set(job, stream, SettledStreams.Wants.ALL);
  }

  void close() {
    List.copyOf(entries.keySet()).forEach(this::leave);
  }

  /**
   * Without room, even a stream that holds frames starts no new window, and so makes way for
   * another.
   */
  boolean roomToBuffer() {
    return buffering.size() < MAX_BUFFERING;
  }

  void update(String stream, boolean holdsFrames, SettledStreams.Wants wants) {
    SettledStreams.set(job, stream, wants);
    if (holdsFrames) {
      buffering.add(stream);
    } else {
      buffering.remove(stream);
    }
  }
}
