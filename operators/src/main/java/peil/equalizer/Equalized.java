package peil.equalizer;

import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.PilotPattern;

/** X̂ at every element of a frame, and how much each value can be trusted. It is reused. */
public final class Equalized {
  private final Grid values;
  private final float[][] gains;
  private float hiddenNoise = 1;

  public Equalized(Bandwidth bandwidth) {
    values = Grid.of(bandwidth);
    gains = new float[Bandwidth.SYMBOLS][bandwidth.subcarriers()];
  }

  /** By what factor the scatter of the values falls short of their true noise; 1 or more. */
  public float hiddenNoise() {
    return hiddenNoise;
  }

  void understatesNoiseBy(float factor) {
    hiddenNoise = factor;
  }

  public Grid values() {
    return values;
  }

  /** By subcarrier, the power that X arrived with. The noise in X̂ is inversely proportional. */
  public float[] gains(int symbol) {
    return gains[symbol];
  }

  /** The mean of |Ỹ − Ĥ·X|² for the nearest symbol X, over every fifth subcarrier of a symbol. */
  public float residual(Link link, int symbol) {
    Modulation modulation = link.modulation();
    int row = PilotPattern.rowOf(symbol);
    int pilot = row < 0 ? -1 : link.pilots().subcarrier(row, 0);
    float[] re = values.row(symbol).re();
    float[] im = values.row(symbol).im();
    float sum = 0;
    int count = 0;
    for (int k = 2; k < re.length; k += 5) {
      if (k % PilotPattern.SPACING != pilot) {
        float errorRe = modulation.offLevel(re[k]);
        float errorIm = modulation.offLevel(im[k]);
        sum += gains[symbol][k] * (errorRe * errorRe + errorIm * errorIm);
        count++;
      }
    }
    return sum / count;
  }
}
