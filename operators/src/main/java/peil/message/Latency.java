package peil.message;

import org.jspecify.annotations.Nullable;

/** The median and 99th percentile of the time from sending to decoding, in milliseconds. */
public record Latency(@Nullable Double p50, @Nullable Double p99) {
  /** For frames without a send time. */
  public static final Latency UNKNOWN = new Latency(null, null);
}
