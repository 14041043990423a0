package peil.equalizer;

import java.util.List;
import peil.equalizer.internal.CombinedPair;
import peil.frontend.Observation;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.internal.DiversityPair;
import peil.ofdm.internal.ElementLayout;

/**
 * Undoes the coding of two ports over pairs of subcarriers (TS 36.211 6.3.4.3):
 *
 * <pre>√2·y₀ = a₀·x₀ − b₀·x₁*,  √2·y₁ = a₁·x₁ + b₁·x₀*</pre>
 *
 * where a and b are the ports' channels. It solves exactly, so they may differ within a pair.
 */
public final class AlamoutiCombiner {

  private AlamoutiCombiner() {}

  /** Replaces the coded elements of {@code result}. */
  public static void combine(Observation observed, Grid first, Grid second, Equalized result) {
    combine(observed, List.of(first, second), result);
  }

  /** The same, with the channel of each port. One port codes no element. */
  public static void combine(Observation observed, List<Grid> channels, Equalized result) {
    ElementLayout layout = ElementLayout.of(observed.link());
    result.reset();
    CombinedPair both = new CombinedPair();
    for (int symbol = 0; symbol < layout.symbols(); symbol++) {
      ComplexVector y = observed.received().row(symbol);
      ComplexVector x = result.values().row(symbol);
      float[] gains = result.gains(symbol);
      for (DiversityPair pair : layout.pairs(symbol)) {
        both.solve(
            y,
            channels.get(pair.port()).row(symbol),
            channels.get(pair.otherPort()).row(symbol),
            pair);
        x.set(pair.first(), both.firstRe, both.firstIm);
        x.set(pair.second(), both.secondRe, both.secondIm);
        gains[pair.first()] = both.gain;
        gains[pair.second()] = both.gain;
      }
    }
  }
}
