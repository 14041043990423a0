package peil.equalizer;

import java.util.Arrays;
import java.util.stream.IntStream;
import peil.ofdm.ComplexVector;

/**
 * The most likely noise level of one frame under a Wiener filter's own model, ICI included.
 *
 * <p>Component i of the pilots has variance P·(λᵢ + r), and whatever lies outside the components
 * has P·r. For each r on a grid of 1 dB the best P has a closed form, which leaves a search over r.
 */
final class NoiseEstimator {
  private static final int LOWEST_DB = -55;
  private static final int HIGHEST_DB = 15;

  private final int copies;
  private final int pilots;
  private final double[] ratios;
  private final double[][] precisions;
  private final double[] logDeterminants;
  private final double[] powers;

  NoiseEstimator(double[] eigenvalues, int copies, int pilots) {
    this.copies = copies;
    this.pilots = pilots;
    ratios =
        IntStream.rangeClosed(LOWEST_DB, HIGHEST_DB)
            .mapToDouble(db -> Math.pow(10, db / 10.0))
            .toArray();
    precisions = new double[ratios.length][];
    logDeterminants = new double[ratios.length];
    for (int i = 0; i < ratios.length; i++) {
      double ratio = ratios[i];
      precisions[i] = Arrays.stream(eigenvalues).map(value -> 1 / (value + ratio)).toArray();
      logDeterminants[i] =
          pilots * Math.log(ratio)
              + Arrays.stream(eigenvalues).map(value -> Math.log1p(value / ratio)).sum() / copies;
    }
    powers = new double[eigenvalues.length];
  }

  /** The power of the noise over that of the channel. */
  double ratio(ComplexVector components, double pilotEnergy) {
    double outside = pilotEnergy;
    for (int i = 0; i < powers.length; i++) {
      double re = components.re()[i];
      double im = components.im()[i];
      powers[i] = (re * re + im * im) / copies;
      outside -= powers[i];
    }
    int best = 0;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int level = 0; level < ratios.length; level++) {
      double whitened = Math.max(outside, 0) / ratios[level];
      for (int i = 0; i < powers.length; i++) {
        whitened += powers[i] * precisions[level][i];
      }
      double cost = pilots * Math.log(whitened) + logDeterminants[level];
      if (cost < leastCost) {
        leastCost = cost;
        best = level;
      }
    }
    return ratios[best];
  }
}
