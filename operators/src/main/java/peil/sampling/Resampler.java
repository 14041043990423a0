package peil.sampling;

import java.io.IOException;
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
  private final double cutoff;
  private final float[][] filters;
  private ComplexVector input = new ComplexVector(0);
  private ComplexVector tone = input;
  private double toneHz;

  /** For a band that reaches {@code edgeHz} to each side, which is below half of both rates. */
  public Resampler(double inputRateHz, double outputRateHz, double edgeHz) {
    this.inputRateHz = inputRateHz;
    double lowerRate = Math.min(inputRateHz, outputRateHz);
    double transition = Math.max(0.04 * lowerRate, lowerRate - 2 * edgeHz);
    taps = 2 * (int) Math.ceil(2.75 * inputRateHz / transition);
    filters = new float[Math.max(16, Math.min(2048, WEIGHTS / taps)) + 1][];
    cutoff = lowerRate / inputRateHz;
  }

  /** Each is made when it is first needed: a short look needs few. */
  private float[] filter(int phase) {
    if (filters[phase] == null) {
      filters[phase] =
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
              });
    }
    return filters[phase];
  }

  /** How many input samples before a position are looked at. */
  public int reach() {
    return taps / 2;
  }

  /**
   * Fills {@code output} with the band around a frequency, which is taken out.
   *
   * @param position of the first sample, in the input's samples
   * @param step from each to the next, in the input's samples
   */
  public void read(
      SampleWindow window, double position, double step, double offsetHz, ComplexVector output)
      throws IOException {
    read(window, position, step, offsetHz, IqOrder.AS_IS, output);
  }

  /** The same, of samples whose I and Q are put in order first. */
  public void read(
      SampleWindow window,
      double position,
      double step,
      double offsetHz,
      IqOrder order,
      ComplexVector output)
      throws IOException {
    long first = (long) Math.floor(position) + 1 - taps / 2;
    int count = (int) (step * output.length()) + taps + 2;
    if (input.length() <= count || input.length() > 2 * count) {
      input = new ComplexVector(count + count / 100 + 1);
    }
    window.copy(first, count + 1, input);
    order.undo(input, count);
    double radians = -2 * Math.PI * offsetHz / inputRateHz;
    if (offsetHz != 0) {
      if (tone.length() != input.length() || toneHz != offsetHz) {
        tone = tone.length() == input.length() ? tone : new ComplexVector(input.length());
        toneHz = offsetHz;
        Oscillator.fill(tone, 0, radians);
      }
      input.multiply(tone);
    }
    double fraction = position - Math.floor(position);
    for (int n = 0; n < output.length(); n++) {
      double at = fraction + n * step;
      int from = (int) at;
      float[] filter = filter((int) ((at - from) * (filters.length - 1) + 0.5));
      sum(filter, from, output, n);
    }
    if (offsetHz != 0) {
      output.rotate(radians * (first - position));
    }
  }

  private void sum(float[] filter, int from, ComplexVector output, int n) {
    float[] re = input.re();
    float[] im = input.im();
    float evenRe = 0;
    float oddRe = 0;
    float evenIm = 0;
    float oddIm = 0;
    for (int i = 0; i < filter.length; i += 2) {
      evenRe += filter[i] * re[from + i];
      oddRe += filter[i + 1] * re[from + i + 1];
      evenIm += filter[i] * im[from + i];
      oddIm += filter[i + 1] * im[from + i + 1];
    }
    output.set(n, evenRe + oddRe, evenIm + oddIm);
  }
}
