package peil.equalizer;

import peil.equalizer.internal.EqualizedElement;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/** X̂ = Ỹ / Ĥ. */
public final class OneTapEqualizer {
  static final float FLOOR = EqualizedElement.FLOOR;

  private OneTapEqualizer() {}

  public static void equalize(Grid received, Grid channel, Equalized result) {
    result.reset();
    for (int symbol = 0; symbol < received.rows(); symbol++) {
      ComplexVector quotient = result.values().row(symbol);
      channel.row(symbol).powers(FLOOR, result.gains(symbol));
      quotient.setProductWithConjugate(received.row(symbol), channel.row(symbol));
      quotient.divide(result.gains(symbol));
    }
  }
}
