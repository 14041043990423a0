package peil.equalizer.internal;

import static peil.equalizer.internal.CombinedPair.im;
import static peil.equalizer.internal.CombinedPair.re;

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

  /** Equalises subcarrier {@code k} of a received symbol, with the channel of each port. */
  public static EqualizedElement of(
      ComplexVector y, List<Grid> channels, ElementLayout layout, int symbol, int k) {
    DiversityPair pair = layout.pair(symbol, k);
    if (pair != null) {
      CombinedPair both = new CombinedPair();
      both.solve(
          y,
          channels.get(pair.port()).row(symbol),
          channels.get(pair.otherPort()).row(symbol),
          pair);
      return k == pair.first()
          ? new EqualizedElement(both.firstRe, both.firstIm, both.gain)
          : new EqualizedElement(both.secondRe, both.secondIm, both.gain);
    }
    ComplexVector h = channels.get(0).row(symbol);
    float power = CombinedPair.re(h, k, h, k) + FLOOR;
    return new EqualizedElement(
        CombinedPair.re(y, k, h, k) / power, CombinedPair.im(y, k, h, k) / power, power);
  }

  /** |Y − Ĥ·X̂|² for the nearest symbol. */
  public float residual(Element.Data data) {
    float errorRe = data.offLevel(re);
    float errorIm = data.offLevel(im);
    return gain * (errorRe * errorRe + errorIm * errorIm);
  }
}
