package peil.equalizer;

import java.util.Arrays;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;

/**
 * The expectation of each symbol, given its noisy value. Along each axis, every boundary between
 * two levels adds a smooth step, as steep as the value is certain. The loops vectorise.
 */
final class SoftSlicer {
  /** Fits the cubic in {@link #step} to a hyperbolic tangent. */
  private static final float STEEPNESS = 0.56f;

  private final FftOrderGrid sheet;
  private final float[] slopes;
  private final float[] steps;

  SoftSlicer(FftOrderGrid sheet) {
    this.sheet = sheet;
    slopes = new float[sheet.length()];
    steps = new float[sheet.length()];
  }

  /**
   * Softens a sheet of values.
   *
   * @param noise by symbol; a value's own noise is this over its gain
   * @param variances receives what is left unknown about each symbol
   */
  void slice(
      Modulation modulation,
      ComplexVector values,
      float[] gains,
      float[] noise,
      ComplexVector means,
      float[] variances) {
    float spacing = modulation.spacing();
    for (int symbol = 0; symbol < noise.length; symbol++) {
      float factor = STEEPNESS * spacing / noise[symbol];
      for (int i = symbol * sheet.stride, end = i + sheet.stride; i < end; i++) {
        slopes[i] = factor * gains[i];
      }
    }
    means.clear();
    Arrays.fill(variances, 0);
    for (int boundary = 1; boundary < modulation.levels(); boundary++) {
      float at = spacing * (boundary - modulation.levels() / 2f);
      step(values.re(), at, spacing / 2, means.re(), variances);
      step(values.im(), at, spacing / 2, means.im(), variances);
    }
  }

  /** Adds a step from −half to half: a cubic that meets both ends smoothly. */
  private void step(float[] values, float at, float half, float[] means, float[] variances) {
    float[] slope = slopes;
    float[] step = steps;
    for (int i = 0; i < step.length; i++) {
      step[i] = Math.max(-1f, Math.min(1f, slope[i] * (values[i] - at)));
    }
    float squared = half * half;
    for (int i = 0; i < step.length; i++) {
      float t = half * step[i] * (1.5f - 0.5f * step[i] * step[i]);
      means[i] += t;
      variances[i] += squared - t * t;
    }
  }
}
