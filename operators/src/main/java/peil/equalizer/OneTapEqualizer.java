package peil.equalizer;

import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/** X̂ = Ỹ / Ĥ. */
public final class OneTapEqualizer {
  /** Added to |Ĥ|², so that a channel of zero gives zero. The pilots have unit power. */
  static final float FLOOR = 1e-12f;

  private OneTapEqualizer() {}

  public static void equalize(Grid received, Grid channel, Equalized result) {
    result.understatesNoiseBy(1);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector quotient = result.values().row(symbol);
      channel.row(symbol).powers(FLOOR, result.gains(symbol));
      quotient.setProductWithConjugate(received.row(symbol), channel.row(symbol));
      quotient.divide(result.gains(symbol));
    }
  }
}
