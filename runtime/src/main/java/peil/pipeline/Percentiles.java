package peil.pipeline;

import org.HdrHistogram.Histogram;
import peil.message.Latency;

/** Latencies from a histogram. */
public final class Percentiles {
  private Percentiles() {}

  public static Latency of(Histogram micros) {
    return micros.getTotalCount() == 0
        ? Latency.UNKNOWN
        : new Latency(micros.getValueAtPercentile(50) / 1e3, micros.getValueAtPercentile(99) / 1e3);
  }
}
