package peil.frontend;

import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * The noise in a frame's pilots, ICI included, from no model and no decision. Pilots 90 kHz apart
 * tell delays apart over 11.1 µs, and a channel fills about half of that. A short filter along
 * frequency passes the empty half, and holds delays of −0.2…5.2 µs down by 45 dB or more.
 */
public final class PilotNoise {
  private static final int LENGTH = 12;
  private static final double EMPTY_DELAY_SECONDS = 8.05e-6;
  private static final double KAISER_BETA = 8.2;
  private static final ComplexVector FILTER = design();

  private PilotNoise() {}

  private static ComplexVector design() {
    ComplexVector filter = new ComplexVector(LENGTH);
    double step =
        2 * Math.PI * PilotPattern.SPACING * Bandwidth.SUBCARRIER_SPACING_HZ * EMPTY_DELAY_SECONDS;
    for (int i = 0; i < LENGTH; i++) {
      double x = 2.0 * i / (LENGTH - 1) - 1;
      filter.setPolar(i, besselI0(KAISER_BETA * Math.sqrt(1 - x * x)), step * i);
    }
    filter.scale((float) (1 / Math.sqrt(filter.energy())));
    return filter;
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 25; k++) {
      term *= x * x / (4 * k * k);
      sum += term;
    }
    return sum;
  }

  /** The power of the noise in one pilot. */
  public static double power(Grid pilots) {
    int half = pilots.columns() / 2;
    float[] tapRe = FILTER.re();
    float[] tapIm = FILTER.im();
    double energy = 0;
    int outputs = 0;
    for (int row = 0; row < pilots.rows(); row++) {
      float[] re = pilots.row(row).re();
      float[] im = pilots.row(row).im();
      for (int first = 0; first + LENGTH <= re.length; first += 2) {
        // The unused DC subcarrier breaks the even spacing, so keep to one side where there is
        // room.
        if (half >= LENGTH && first < half && first + LENGTH > half) {
          continue;
        }
        float sumRe = 0;
        float sumIm = 0;
        for (int i = 0; i < LENGTH; i++) {
          sumRe += tapRe[i] * re[first + i] - tapIm[i] * im[first + i];
          sumIm += tapRe[i] * im[first + i] + tapIm[i] * re[first + i];
        }
        energy += sumRe * sumRe + sumIm * sumIm;
        outputs++;
      }
    }
    return energy / outputs;
  }
}
