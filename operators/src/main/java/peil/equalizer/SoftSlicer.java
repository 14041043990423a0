package peil.equalizer;

import java.util.Arrays;
import java.util.List;
import peil.equalizer.internal.FftOrderGrid;
import peil.linear.Kernels;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementMap;

/** The expectation of each element, given its noisy value and what the element map says of it. */
final class SoftSlicer {
  private final Kernels kernels = Kernels.best();
  private final FftOrderGrid grid;

  /** The inverse of each value's noise. */
  private final float[] precisions;

  SoftSlicer(FftOrderGrid grid) {
    this.grid = grid;
    precisions = new float[grid.length()];
  }

  /**
   * Softens a frame's values. What lies outside the spans stays as it is.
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

    for (ElementMap.Span span : spans) {
      if (span.content() instanceof Element.Data data) {
        float spacing = data.amplitude() * data.modulation().spacing();
        kernels.soften(
            data.modulation().levels(),
            spacing,
            values,
            precisions,
            span.first(),
            span.end(),
            means,
            variances);
        if (data.confidence() < 1) {

          mixUnknown(span, data.confidence(), values, means, variances);
        }
      } else {
        for (float[] part : List.of(means.re(), means.im(), variances)) {
          Arrays.fill(part, span.first(), span.end(), 0);
        }
        if (span.content() instanceof Element.Unknown) {
          mixUnknown(span, 0, values, means, variances);
        }
      }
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
