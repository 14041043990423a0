package peil.job.internal.function;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The streams that want no training examples just now, as far as trainers in this JVM know. A
 * decoder spares itself the work for those. It is a hint only: for a stream whose trainer is
 * elsewhere, the decoder sends every example, and the trainer drops what it does not need.
 */
final class SettledStreams {
  private static final Set<Key> SETTLED = ConcurrentHashMap.newKeySet();

  private record Key(String job, String stream) {}

  private SettledStreams() {}

  static boolean has(String job, String stream) {
    return SETTLED.contains(new Key(job, stream));
  }

  static void set(String job, String stream, boolean settled) {
    if (settled) {
      SETTLED.add(new Key(job, stream));
    } else {
      SETTLED.remove(new Key(job, stream));
    }
  }
}
