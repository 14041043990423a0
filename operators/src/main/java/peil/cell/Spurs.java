package peil.cell;

import java.util.Arrays;
import java.util.List;
import peil.linear.Matrices;
import peil.ofdm.ComplexVector;

/** Keeps a spur from drowning the other subcarriers in a sum over them. */
final class Spurs {
  /** A subcarrier with more than this many times the power of the upper quartile holds a spur. */
  private static final int LIMIT = 4;

  private Spurs() {}

  /** Weighs each subcarrier of some symbols by the inverse of a spur's power on it. */
  static void holdDown(List<ComplexVector> symbols) {
    float[] powers = new float[symbols.get(0).length()];
    float[] weights = powers.clone();
    for (ComplexVector symbol : symbols) {
      symbol.powers(Float.MIN_NORMAL, weights);
      for (int k = 0; k < powers.length; k++) {
        powers[k] += weights[k];
      }
    }
    // A step that shares no factor with the pilots' spacing sees every kind of subcarrier.
    int step = powers.length > 200 ? 7 : 1;
    float[] sorted = Matrices.of(1, powers.length / step, (unused, i) -> powers[i * step]);
    Arrays.sort(sorted);
    float limit = LIMIT * sorted[3 * sorted.length / 4];
    for (int k = 0; k < powers.length; k++) {
      weights[k] = powers[k] > limit ? limit / powers[k] : 1;
    }
    symbols.forEach(symbol -> symbol.scale(weights));
  }
}
