package peil.equalizer;

import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/** X̂ = Ỹ / Ĥ at the data elements. Not thread-safe. */
public final class OneTapEqualizer {
  /** Added to |Ĥ|², so that a channel of zero gives zero. The pilots have unit power. */
  private static final float FLOOR = 1e-12f;

  private final Grid quotient;
  private final ComplexVector data;
  private final float[] inverse;

  public OneTapEqualizer(Bandwidth bandwidth) {
    quotient = Grid.of(bandwidth);
    data = new ComplexVector(bandwidth.dataElements());
    inverse = new float[bandwidth.subcarriers()];
  }

  /** The equalised data elements, in a vector that holds until the next call. */
  public ComplexVector equalize(Observation observed, Grid channel) {
    observed.received().copyTo(quotient);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      float[] re = channel.row(symbol).re();
      float[] im = channel.row(symbol).im();
      for (int k = 0; k < inverse.length; k++) {
        inverse[k] = 1 / (re[k] * re[k] + im[k] * im[k] + FLOOR);
      }
      quotient.row(symbol).multiplyConjugate(channel.row(symbol));
      quotient.row(symbol).scale(inverse);
    }
    observed.link().pilots().gatherData(quotient, data);
    return data;
  }
}
