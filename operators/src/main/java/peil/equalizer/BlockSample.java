package peil.equalizer;

import peil.linear.Kernels;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;
import peil.ofdm.internal.ElementLayout;

/**
 * Some equalised elements, each with its gain, and how well a content explains them. Likelihoods
 * leave out the terms that all contents share. It is reused.
 */
final class BlockSample {
  private final Kernels kernels = Kernels.best();

  /** Each element's real part, then its imaginary part, and its gain at both. */
  private final float[] values;

  private final float[] gains;
  private final float[] errors;
  private int length;

  BlockSample(int mostElements) {
    values = new float[2 * mostElements];
    gains = new float[values.length];
    errors = new float[values.length];
  }

  void clear() {
    length = 0;
  }

  /** Adds the elements of one role in a range, divided by {@code amplitude}. */
  void add(
      Equalized equalized,
      ElementLayout layout,
      ElementLayout.Role role,
      int symbol,
      int first,
      int end,
      float amplitude) {
    ComplexVector row = equalized.values().row(symbol);
    float[] rowGains = equalized.gains(symbol);
    float inverse = 1 / amplitude;
    for (int k = first; k < end; k++) {
      if (layout.role(symbol, k) == role) {
        values[length] = inverse * row.re()[k];
        values[length + 1] = inverse * row.im()[k];
        gains[length] = amplitude * amplitude * rowGains[k];
        gains[length + 1] = gains[length];
        length += 2;
      }
    }
  }

  int size() {
    return length / 2;
  }

  float meanGain() {
    float sum = 0;
    for (int i = 0; i < length; i += 2) {
      sum += gains[i];
    }
    return sum / Math.max(1, size()) + OneTapEqualizer.FLOOR;
  }

  /** The mean power that arrived, with the noise. */
  float energy() {
    for (int i = 0; i < length; i++) {
      errors[i] = values[i] * values[i];
    }
    return meanError();
  }

  /** The mean power that the nearest symbols of a constellation leave unexplained. */
  float residual(Modulation modulation, float amplitude) {
    float perUnit = modulation.levelsPerUnit() / amplitude;
    float highest = modulation.levels() - 1f;
    for (int i = 0; i < length; i++) {
      float level = values[i] * perUnit + highest * 0.5f;
      // Adding 2²³ and taking it away again rounds a float to a whole number. This vectorises.
      float error = level - (Math.max(0f, Math.min(highest, level)) + 0x1p23f - 0x1p23f);
      errors[i] = error * error;
    }
    return meanError() / (perUnit * perUnit);
  }

  private float meanError() {
    return kernels.dot(errors, gains, 0, length) / Math.max(1, size());
  }

  /** The log-likelihood of a mean power, under Gaussian noise of the given one. */
  double logLikelihood(double found, double noise) {
    return -size() * (Math.log(noise) + found / noise);
  }
}
