package peil.bench.internal;

import org.jtransforms.fft.FloatFFT_1D;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/** What {@code fft_ratio} is against: 14 float FFTs of 1,024 points, by JTransforms. */
public final class FftYardstick {
  private static final int POINTS = 1024;

  private final FloatFFT_1D fft = new FloatFFT_1D(POINTS);
  private final float[] input = new float[2 * POINTS];
  private final float[] data = new float[2 * POINTS];

  public FftYardstick(ComplexVector samples) {
    System.arraycopy(samples.re(), 0, input, 0, POINTS);
  }

  /**
   * For so many frames. Only the transforms are timed, not the copies that keep their values in
   * range.
   */
  public long nanos(int frames) {
    long nanos = 0;
    for (int frame = 0; frame < frames; frame++) {
      System.arraycopy(input, 0, data, 0, data.length);
      long start = System.nanoTime();
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        fft.complexForward(data);
      }
      nanos += System.nanoTime() - start;
    }
    return nanos;
  }
}
