package peil.job.internal.function;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What streams do not want just now, as far as trainers in this JVM know. A decoder spares itself
 * that work. It is a hint only: for a stream whose trainer is elsewhere, the decoder sends all, and
 * the trainer drops what it does not need.
 */
final class SettledStreams {
  /** Whether a stream wants training examples, and samples for its site profile. */
  record Wants(boolean examples, boolean samples) {
    static final Wants ALL = new Wants(true, true);
  }

  private static final Map<Key, Wants> SETTLED = new ConcurrentHashMap<>();

  private record Key(String job, String stream) {}

  private SettledStreams() {}

  static Wants wants(String job, String stream) {
    return SETTLED.getOrDefault(new Key(job, stream), Wants.ALL);
  }

  static void set(String job, String stream, Wants wants) {
    if (wants.equals(Wants.ALL)) {
      SETTLED.remove(new Key(job, stream));
    } else {
      SETTLED.put(new Key(job, stream), wants);
    }
  }
}
