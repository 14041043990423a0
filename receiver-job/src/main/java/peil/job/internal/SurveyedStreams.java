package peil.job.internal;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Tells a sender in the job's own JVM when the first survey of its stream's site is over. */
public final class SurveyedStreams {
  private static final Map<Key, CompletableFuture<Long>> AWAITED = new ConcurrentHashMap<>();

  private record Key(String job, String stream) {}

  private SurveyedStreams() {}

  /** The stream's model version from then on. */
  public static CompletableFuture<Long> await(String job, String stream) {
    CompletableFuture<Long> version = new CompletableFuture<>();
    AWAITED.put(new Key(job, stream), version);
    return version;
  }

  public static void report(String job, String stream, long modelVersion) {
    CompletableFuture<Long> awaited =
        AWAITED.isEmpty() ? null : AWAITED.remove(new Key(job, stream));
    if (awaited != null) {
      awaited.complete(modelVersion);
    }
  }
}
