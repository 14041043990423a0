package peil.replay;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.jtransforms.fft.FloatFFT_1D;
import peil.linear.Matrices;
import peil.ofdm.ComplexVector;
import peil.sampling.Discontinuity;
import peil.sampling.SampleSource;

/**
 * The power of some samples by time and frequency, in bounded memory: whenever its rows are many,
 * it merges them in pairs.
 */
public final class Spectrogram {
  private static final int MOST_ROWS = 640;
  private static final int MOST_SEGMENTS = 16;

  final int bins;
  private final FloatFFT_1D fft;
  private final float[] taper;
  private final float[] pairs;
  private final List<double[]> rows = new ArrayList<>();

  /** In a row, and the samples from each to the next. */
  private int segments = 1;

  private long stride;
  private long samples;

  public Spectrogram(double sampleRateHz) {
    bins = sampleRateHz < 4e6 ? 256 : 1024;
    fft = new FloatFFT_1D(bins);
    taper =
        Matrices.of(1, bins, (unused, n) -> (1 - Math.cos(2 * Math.PI * (n + 0.5) / bins)) / bins);
    pairs = new float[2 * bins];
    stride = bins;
  }

  /** The same samples, which it takes as they are read. */
  SampleSource watch(SampleSource source) {
    return new SampleSource() {
      @Override
      public int read(ComplexVector block) throws IOException {
        int count = source.read(block);
        for (int n = 0; n < count; ) {
          n += take(block, n, count - n);
        }
        return count;
      }

      @Override
      public Optional<Discontinuity> nextDiscontinuity() {
        return source.nextDiscontinuity();
      }
    };
  }

  /** Takes part of one segment, or of what lies between two, and returns how much. */
  private int take(ComplexVector block, int from, int most) {
    if (samples == MOST_ROWS * samplesPerRow()) {
      merge();
    }
    long at = samples % stride;
    int count = (int) Math.min(most, at < bins ? bins - at : stride - at);
    for (int n = 0, i = (int) Math.min(at, bins); at < bins && n < count; n++, i++) {
      pairs[2 * i] = taper[i] * finite(block.re()[from + n]);
      pairs[2 * i + 1] = taper[i] * finite(block.im()[from + n]);
    }
    if (at + count == bins) {
      add((int) (samples / samplesPerRow()));
    }
    samples += count;
    return count;
  }

  private static float finite(float value) {
    return Math.abs(value) < 1e12f ? value : 0;
  }

  private void add(int row) {
    if (row == rows.size()) {
      rows.add(new double[bins]);
    }
    fft.complexForward(pairs);
    for (int bin = 0; bin < bins; bin++) {
      rows.get(row)[bin ^ bins / 2] +=
          ((double) pairs[2 * bin] * pairs[2 * bin]
                  + (double) pairs[2 * bin + 1] * pairs[2 * bin + 1])
              / segments;
    }
  }

  private void merge() {
    for (int row = 0; row < MOST_ROWS / 2; row++) {
      rows.set(
          row, MathArrays.scale(0.5, MathArrays.ebeAdd(rows.get(2 * row), rows.get(2 * row + 1))));
    }
    rows.subList(MOST_ROWS / 2, MOST_ROWS).clear();
    if (segments < MOST_SEGMENTS) {
      segments *= 2;
    } else {
      stride *= 2;
    }
  }

  long samplesPerRow() {
    return segments * stride;
  }

  /**
   * The whole ones, earliest first, each by bin from the lowest; a tone of full scale has a power
   * of 1.
   */
  List<double[]> rows() {
    return rows.subList(0, (int) Math.min(rows.size(), samples / samplesPerRow()));
  }
}
