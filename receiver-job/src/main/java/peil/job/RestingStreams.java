package peil.job;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The streams that want no training examples just now, as far as trainers in this JVM know. A
 * decoder spares itself the work for those. It is a hint only: for a stream whose trainer is
 * elsewhere, the decoder sends every example, and the trainer drops what it does not need.
 */
final class RestingStreams {
  private static final Set<Key> RESTING = ConcurrentHashMap.newKeySet();

  private record Key(String job, String stream) {}

  private RestingStreams() {}

  static boolean has(String job, String stream) {
    return RESTING.contains(new Key(job, stream));
  }

  static void set(String job, String stream, boolean resting) {
    if (resting) {
      RESTING.add(new Key(job, stream));
    } else {
      RESTING.remove(new Key(job, stream));
    }
  }
}
