package peil.adaptation;

import peil.ofdm.Modulation;

/** One element divided by its channel estimate, with the estimate's power. */
final class EqualizedElement {
  final float re;
  final float im;
  final float power;

  EqualizedElement(float receivedRe, float receivedIm, float channelRe, float channelIm) {
    power = channelRe * channelRe + channelIm * channelIm + 1e-12f;
    re = (receivedRe * channelRe + receivedIm * channelIm) / power;
    im = (receivedIm * channelRe - receivedRe * channelIm) / power;
  }

  /** |Y − Ĥ·X̂|² for the nearest symbol. */
  float residual(Modulation modulation) {
    byte nearest = modulation.decide(re, im);
    float errorRe = re - modulation.re(nearest);
    float errorIm = im - modulation.im(nearest);
    return power * (errorRe * errorRe + errorIm * errorIm);
  }

  /** The log of the sum over all symbols X of exp(−|Y − Ĥ·X|² / noise). */
  double logLikelihood(Modulation modulation, double noise) {
    return alongAxis(re, modulation, power / noise) + alongAxis(im, modulation, power / noise);
  }

  private static double alongAxis(float value, Modulation modulation, double precision) {
    double lowest = -modulation.spacing() * (modulation.levels() - 1) / 2;
    double nearest = Double.POSITIVE_INFINITY;
    for (int level = 0; level < modulation.levels(); level++) {
      nearest = Math.min(nearest, Math.abs(value - lowest - level * modulation.spacing()));
    }
    double sum = 0;
    for (int level = 0; level < modulation.levels(); level++) {
      double distance = value - lowest - level * modulation.spacing();
      double excess = precision * (distance * distance - nearest * nearest);
      sum += excess < 15 ? Math.exp(-excess) : 0;
    }
    return Math.log(sum) - precision * nearest * nearest;
  }
}
