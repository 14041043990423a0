package peil.job;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The streams that one subtask adapts. It is not checkpointed: every stream's timer enters it again
 * within a second of a restore, and so time during which the job was down makes no stream idle.
 */
final class Roster {
  /** How many streams may hold training frames at once. */
  private static final int SEATS = 8;

  private final int maxStreams;
  private final Map<String, Entry> entries = new HashMap<>();
  private final Set<String> seated = new HashSet<>();

  /** One stream's times, in milliseconds. */
  static final class Entry {
    long lastSeen;
    long lastPublished = Long.MIN_VALUE / 2;
  }

  private final String job;

  Roster(String job, int maxStreams) {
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
    seated.remove(stream);
    RestingStreams.set(job, stream, false);
  }

  void close() {
    List.copyOf(entries.keySet()).forEach(this::leave);
  }

  /**
   * When there is none, even a seated stream starts no new window, and so makes way for another.
   */
  boolean freeSeat() {
    return seated.size() < SEATS;
  }

  void update(String stream, boolean holdsFrames, boolean wantsExamples) {
    RestingStreams.set(job, stream, !wantsExamples);
    if (holdsFrames) {
      seated.add(stream);
    } else {
      seated.remove(stream);
    }
  }
}
