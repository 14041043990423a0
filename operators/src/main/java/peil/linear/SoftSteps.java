package peil.linear;

import java.util.Arrays;
import java.util.List;
import peil.ofdm.ComplexVector;

/** {@link Kernels#soften} in plain Java, in loops that the JIT compiler vectorises. */
final class SoftSteps {
  /** Fits the cubic of a step to a hyperbolic tangent. */
  static final float STEEPNESS = 0.56f;

  private float[] steps = new float[0];

  void soften(
      int levels,
      float spacing,
      ComplexVector values,
      float[] precisions,
      int from,
      int to,
      ComplexVector means,
      float[] variances) {
    if (steps.length < to) {
      steps = new float[to];
    }
    for (float[] part : List.of(means.re(), means.im(), variances)) {
      Arrays.fill(part, from, to, 0);
    }
    for (int boundary = 1; boundary < levels; boundary++) {
      float at = spacing * (boundary - levels / 2f);
      locate(values.re(), precisions, STEEPNESS * spacing, at, from, to);
      add(spacing / 2, from, to, means.re(), variances);
      locate(values.im(), precisions, STEEPNESS * spacing, at, from, to);
      add(spacing / 2, from, to, means.im(), variances);
    }
  }

  /** Where each value lies on the step at a boundary, from −1 to 1. */
  private void locate(
      float[] values, float[] precisions, float steepness, float at, int from, int to) {
    float[] step = steps;
    for (int i = from; i < to; i++) {
      step[i] = Math.max(-1f, Math.min(1f, steepness * precisions[i] * (values[i] - at)));
    }
  }

  /** Adds a step from −half to half: a cubic that meets both ends smoothly. */
  private void add(float half, int from, int to, float[] means, float[] variances) {
    float[] step = steps;
    float squared = half * half;
    for (int i = from; i < to; i++) {
      float t = half * step[i] * (1.5f - 0.5f * step[i] * step[i]);
      means[i] += t;
      variances[i] += squared - t * t;
    }
  }
}
