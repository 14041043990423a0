package peil.equalizer;

import java.util.Arrays;
import java.util.List;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementMap;

/**
 * The expectation of each symbol, given its noisy value. Along each axis, every boundary between
 * two levels adds a smooth step, as steep as the value is certain. The loops vectorise.
 */
final class SoftSlicer {
  /** Fits the cubic in {@link #step} to a hyperbolic tangent. */
  private static final float STEEPNESS = 0.56f;

  private final FftOrderGrid grid;

  /** The inverse of each value's noise. */
  private final float[] precisions;

  private final float[] steps;

  SoftSlicer(FftOrderGrid grid) {
    this.grid = grid;
    precisions = new float[grid.length()];
    steps = new float[grid.length()];
  }

  /**
   * Softens a frame's values.
   *
   * @param noise by symbol; a value's own noise is this over its gain
   * @param variances receives what is left unknown about each symbol
   */
  void slice(
      List<ElementMap.Span> spans,
      ComplexVector values,
      float[] gains,
      float[] noise,
      ComplexVector means,
      float[] variances) {
    for (int symbol = 0; symbol < noise.length; symbol++) {
      float factor = 1 / noise[symbol];
      for (int i = symbol * grid.stride, end = i + grid.stride; i < end; i++) {
        precisions[i] = factor * gains[i];
      }
    }
    means.clear();
    Arrays.fill(variances, 0);
    for (ElementMap.Span span : spans) {
      if (span.content() instanceof Element.Data data) {
        float spacing = data.amplitude() * data.modulation().spacing();
        for (int boundary = 1; boundary < data.modulation().levels(); boundary++) {
          float at = spacing * (boundary - data.modulation().levels() / 2f);
          step(span, values.re(), at, spacing, means.re(), variances);
          step(span, values.im(), at, spacing, means.im(), variances);
        }
        if (data.confidence() < 1) {
          mixUnknown(span, data.confidence(), values, means, variances);
        }
      } else if (span.content() instanceof Element.Unknown) {
        mixUnknown(span, 0, values, means, variances);
      }
    }
  }

  /** Adds a step of one spacing: a cubic that meets both ends smoothly. */
  private void step(
      ElementMap.Span span,
      float[] values,
      float at,
      float spacing,
      float[] means,
      float[] variances) {
    float[] precision = precisions;
    float[] step = steps;
    float steepness = STEEPNESS * spacing;
    int end = span.end();
    for (int i = span.first(); i < end; i++) {
      step[i] = Math.max(-1f, Math.min(1f, steepness * precision[i] * (values[i] - at)));
    }
    float half = spacing / 2;
    float squared = half * half;
    for (int i = span.first(); i < end; i++) {
      float t = half * step[i] * (1.5f - 0.5f * step[i] * step[i]);
      means[i] += t;
      variances[i] += squared - t * t;
    }
  }

  /**
   * Keeps so much of the decisions, and gives the rest to a linear estimate. That serves to cancel
   * ICI, and its variance is the one with which it tells nothing about the channel.
   */
  private void mixUnknown(
      ElementMap.Span span,
      float kept,
      ComplexVector values,
      ComplexVector means,
      float[] variances) {
    for (int i = span.first(); i < span.end(); i++) {
      float re = values.re()[i];
      float im = values.im()[i];
      float shrink = precisions[i] / (1 + precisions[i]);
      float changeRe = shrink * re - means.re()[i];
      float changeIm = shrink * im - means.im()[i];
      float linear = (re * re + im * im) * shrink * (1 - shrink);
      variances[i] =
          kept * variances[i]
              + (1 - kept) * (linear + kept * (changeRe * changeRe + changeIm * changeIm));
      means.re()[i] += (1 - kept) * changeRe;
      means.im()[i] += (1 - kept) * changeIm;
    }
  }
}
