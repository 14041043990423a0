package peil.cell;

import java.io.IOException;
import peil.ofdm.ComplexVector;
import peil.sampling.SampleSource;

/** Takes a radio's own DC out of its samples, and sets those that are no numbers to zero. */
final class DcBlocker implements SampleSource {
  private static final double MEMORY_SECONDS = 0.02;

  /** Larger values come from reading a file as the wrong type, and would overflow when squared. */
  private static final float LARGEST = 1e12f;

  private final SampleSource source;
  private final double memorySamples;
  private final double[] means = new double[2];
  private long seen;
  private long blanked;

  DcBlocker(SampleSource source, double sampleRateHz) {
    this.source = source;
    memorySamples = MEMORY_SECONDS * sampleRateHz;
  }

  @Override
  public int read(ComplexVector samples) throws IOException {
    int count = source.read(samples);
    seen += count;
    if (count > 0) {
      block(samples.re(), count, 0);
      block(samples.im(), count, 1);
    }
    return count;
  }

  private void block(float[] values, int count, int part) {
    double sum = 0;
    for (int n = 0; n < count; n++) {
      if (!(Math.abs(values[n]) < LARGEST)) {
        values[n] = 0;
        blanked++;
      }
      sum += values[n];
    }
    means[part] += (sum - count * means[part]) / Math.min((double) seen, memorySamples);
    float mean = (float) means[part];
    for (int n = 0; n < count; n++) {
      values[n] -= mean;
    }
  }

  /** How many real or imaginary parts were set to zero. */
  long blanked() {
    return blanked;
  }
}
