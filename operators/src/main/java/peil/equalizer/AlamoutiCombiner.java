package peil.equalizer;

import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Layout;

/**
 * Undoes the coding of two ports over pairs of subcarriers (TS 36.211 6.3.4.3):
 *
 * <pre>√2·y₀ = a₀·x₀ − b₀·x₁*,  √2·y₁ = a₁·x₁ + b₁·x₀*</pre>
 *
 * where a and b are the ports' channels. It solves exactly, so they may differ within a pair.
 */
public final class AlamoutiCombiner {
  private static final float ROOT_2 = (float) Math.sqrt(2);

  private AlamoutiCombiner() {}

  /** Replaces the coded elements of {@code result}. */
  public static void combine(Observation observed, Grid first, Grid second, Equalized result) {
    Layout layout = Layout.of(observed.link());
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      int[] coded = layout.coded(symbol);
      for (int i = 0; i < coded.length; i += 2) {
        pair(
            observed.received().row(symbol),
            first.row(symbol),
            second.row(symbol),
            coded[i],
            coded[i + 1],
            result.values().row(symbol),
            result.gains(symbol));
      }
    }
  }

  private static void pair(
      ComplexVector y,
      ComplexVector a,
      ComplexVector b,
      int k,
      int l,
      ComplexVector x,
      float[] gains) {
    // With d = a₀·a₁* + b₀·b₁*:  x₀ = √2·(y₀·a₁* + b₀·y₁*) / d,  x₁* = √2·(a₀·y₁* − y₀·b₁*) / d.
    float dRe = re(a, k, a, l) + re(b, k, b, l);
    float dIm = im(a, k, a, l) + im(b, k, b, l);
    float power = dRe * dRe + dIm * dIm + OneTapEqualizer.FLOOR;
    float overRe = ROOT_2 * dRe / power;
    float overIm = -ROOT_2 * dIm / power;
    float firstRe = re(y, k, a, l) + re(b, k, y, l);
    float firstIm = im(y, k, a, l) + im(b, k, y, l);
    float secondRe = re(a, k, y, l) - re(y, k, b, l);
    float secondIm = im(a, k, y, l) - im(y, k, b, l);
    x.set(k, firstRe * overRe - firstIm * overIm, firstRe * overIm + firstIm * overRe);
    x.set(l, secondRe * overRe - secondIm * overIm, -secondRe * overIm - secondIm * overRe);
    gains[k] = (float) Math.sqrt(power) / 2;
    gains[l] = gains[k];
  }

  /** The real part of u[k]·v[l]*. */
  private static float re(ComplexVector u, int k, ComplexVector v, int l) {
    return u.re()[k] * v.re()[l] + u.im()[k] * v.im()[l];
  }

  private static float im(ComplexVector u, int k, ComplexVector v, int l) {
    return u.im()[k] * v.re()[l] - u.re()[k] * v.im()[l];
  }
}
