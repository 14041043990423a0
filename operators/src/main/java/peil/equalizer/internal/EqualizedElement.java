package peil.equalizer.internal;

import java.util.List;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.internal.DiversityPair;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementLayout;

/** X̂ at one element, and the power that X arrived with. */
public record EqualizedElement(float re, float im, float gain) {
  /** Added to |Ĥ|², so that a channel of zero gives zero. The pilots have unit power. */
  public static final float FLOOR = 1e-12f;

  private static final float ROOT_2 = (float) Math.sqrt(2);

  /** Equalises subcarrier {@code k} of a received symbol, with the channel of each port. */
  public static EqualizedElement of(
      ComplexVector y, List<Grid> channels, ElementLayout layout, int symbol, int k) {
    DiversityPair pair = layout.pair(symbol, k);
    if (pair != null) {
      return combined(
          y,
          channels.get(pair.port()).row(symbol),
          channels.get(pair.otherPort()).row(symbol),
          pair,
          k);
    }
    ComplexVector h = channels.get(0).row(symbol);
    float power = re(h, k, h, k) + FLOOR;
    return new EqualizedElement(re(y, k, h, k) / power, im(y, k, h, k) / power, power);
  }

  /** The symbol at subcarrier {@code k} of a pair whose ports have the channels a and b. */
  public static EqualizedElement combined(
      ComplexVector y, ComplexVector a, ComplexVector b, DiversityPair pair, int k) {
    // With l the other subcarrier:  x = √2·(yₖ·aₗ* ± bₖ·yₗ*) / (aₖ·aₗ* + bₖ·bₗ*).
    int l = pair.partner(k);
    float sign = k < l ? 1 : -1;
    float belowRe = re(a, k, a, l) + re(b, k, b, l);
    float belowIm = im(a, k, a, l) + im(b, k, b, l);
    float power = belowRe * belowRe + belowIm * belowIm + FLOOR;
    float overRe = ROOT_2 * belowRe / power;
    float overIm = -ROOT_2 * belowIm / power;
    float aboveRe = sign * re(b, k, y, l) + re(y, k, a, l);
    float aboveIm = sign * im(b, k, y, l) + im(y, k, a, l);
    return new EqualizedElement(
        aboveRe * overRe - aboveIm * overIm,
        aboveRe * overIm + aboveIm * overRe,
        (float) Math.sqrt(power) / 2);
  }

  /** The real part of u[k]·v[l]*. */
  private static float re(ComplexVector u, int k, ComplexVector v, int l) {
    return u.re()[k] * v.re()[l] + u.im()[k] * v.im()[l];
  }

  private static float im(ComplexVector u, int k, ComplexVector v, int l) {
    return u.im()[k] * v.re()[l] - u.re()[k] * v.im()[l];
  }

  /** |Y − Ĥ·X̂|² for the nearest symbol. */
  public float residual(Element.Data data) {
    float errorRe = data.offLevel(re);
    float errorIm = data.offLevel(im);
    return gain * (errorRe * errorRe + errorIm * errorIm);
  }
}
