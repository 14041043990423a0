package peil.sampling;

import java.io.IOException;
import java.util.Arrays;
import peil.linear.Matrices;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;

/**
 * Reads a band out of a {@link SampleWindow} at any rate and from between samples, through a
 * windowed sinc. What would alias into the band is held down by about 70 dB. Not thread-safe.
 */
public final class Resampler {
  private static final int WEIGHTS = 1 << 16;

  private final double inputRateHz;
  private final int taps;
  private final float[][] filters;
  private ComplexVector input = new ComplexVector(0);

  /** For a band that reaches {@code edgeHz} to each side, which is below half of both rates. */
  public Resampler(double inputRateHz, double outputRateHz, double edgeHz) {
    this.inputRateHz = inputRateHz;
    double lowerRate = Math.min(inputRateHz, outputRateHz);
    double transition = Math.max(0.04 * lowerRate, lowerRate - 2 * edgeHz);
    taps = 2 * (int) Math.ceil(2.75 * inputRateHz / transition);
    double cutoff = lowerRate / inputRateHz;
    filters = new float[Math.max(16, Math.min(2048, WEIGHTS / taps)) + 1][];
    Arrays.setAll(
        filters,
        phase ->
            Matrices.of(
                1,
                taps,
                (unused, i) -> {
                  double distance = i + 1 - taps / 2.0 - (double) phase / (filters.length - 1);
                  double x = Math.PI * distance * cutoff;
                  double turn = 2 * Math.PI * distance / taps;
                  return cutoff
                      * (x == 0 ? 1 : Math.sin(x) / x)
                      * (0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn));
                }));
  }

  /** How many input samples before a position are looked at. */
  public int reach() {
    return taps / 2;
  }

  /**
   * Fills {@code output}, and takes out a frequency offset.
   *
   * @param position of the first sample, in the input's samples
   * @param step from each to the next, in the input's samples
   */
  public void read(
      SampleWindow window, double position, double step, double offsetHz, ComplexVector output)
      throws IOException {
    long first = (long) Math.floor(position) + 1 - taps / 2;
    int count = (int) (step * output.length()) + taps + 2;
    if (input.length() < count) {
      input = new ComplexVector(count + count / 100);
    }
    window.copy(first, count, input);
    double fraction = position - Math.floor(position);
    for (int n = 0; n < output.length(); n++) {
      double at = fraction + n * step;
      int from = (int) at;
      float[] filter = filters[(int) ((at - from) * (filters.length - 1) + 0.5)];
      output.set(n, sum(filter, input.re(), from), sum(filter, input.im(), from));
    }
    if (offsetHz != 0) {
      ComplexVector tone = new ComplexVector(output.length());
      Oscillator.fill(tone, 0, -2 * Math.PI * offsetHz * step / inputRateHz);
      output.multiply(tone);
    }
  }

  private static float sum(float[] filter, float[] values, int from) {
    float even = 0;
    float odd = 0;
    for (int i = 0; i < filter.length; i += 2) {
      even += filter[i] * values[from + i];
      odd += filter[i + 1] * values[from + i + 1];
    }
    return even + odd;
  }
}
