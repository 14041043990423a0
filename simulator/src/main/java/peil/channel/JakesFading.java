package peil.channel;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import peil.ofdm.Doppler;
import peil.ofdm.Grid;
import peil.ofdm.Tap;

/**
 * Rayleigh taps with the Jakes spectrum, each a sum of equal rays with random phases. The rays
 * arrive from evenly spaced angles with a random offset, which makes the autocorrelation J₀ both
 * over realisations and along one. A change of speed changes their frequencies, not their phases.
 */
final class JakesFading implements Fading {
  private static final int RAYS = 64;

  private final double[] directions;
  private final double[] re;
  private final double[] im;
  private final double[] turnRe;
  private final double[] turnIm;
  private double maxRadians = Double.NaN;

  JakesFading(List<Tap> taps, UniformRandomProvider random) {
    directions = new double[taps.size() * RAYS];
    re = new double[directions.length];
    im = new double[directions.length];
    turnRe = new double[directions.length];
    turnIm = new double[directions.length];
    for (int tap = 0; tap < taps.size(); tap++) {
      double offset = random.nextDouble();
      double amplitude = Math.sqrt(taps.get(tap).power() / RAYS);
      for (int ray = 0, i = tap * RAYS; ray < RAYS; ray++, i++) {
        directions[i] = Math.cos(Math.PI * (ray + offset) / RAYS);
        double phase = 2 * Math.PI * random.nextDouble();
        re[i] = amplitude * Math.cos(phase);
        im[i] = amplitude * Math.sin(phase);
      }
    }
  }

  @Override
  public void step(double speedKmh, Grid gains) {
    tune(2 * Math.PI * Doppler.hzAt(speedKmh) * STEP_SECONDS);
    for (int tap = 0; tap < gains.columns(); tap++) {
      double valueRe = 0;
      double valueIm = 0;
      double slopeRe = 0;
      double slopeIm = 0;
      double bendRe = 0;
      double bendIm = 0;
      for (int i = tap * RAYS; i < (tap + 1) * RAYS; i++) {
        double a = re[i] * turnRe[i] - im[i] * turnIm[i];
        double b = re[i] * turnIm[i] + im[i] * turnRe[i];
        re[i] = a;
        im[i] = b;
        double radians = maxRadians * directions[i];
        valueRe += a;
        valueIm += b;
        slopeRe -= radians * b;
        slopeIm += radians * a;
        bendRe -= radians * radians * a;
        bendIm -= radians * radians * b;
      }
      gains.row(0).set(tap, (float) valueRe, (float) valueIm);
      gains.row(1).set(tap, (float) slopeRe, (float) slopeIm);
      gains.row(2).set(tap, (float) bendRe / 2, (float) bendIm / 2);
    }
  }

  private void tune(double radiansPerStep) {
    if (radiansPerStep != maxRadians) {
      maxRadians = radiansPerStep;
      for (int i = 0; i < directions.length; i++) {
        turnRe[i] = Math.cos(radiansPerStep * directions[i]);
        turnIm[i] = Math.sin(radiansPerStep * directions[i]);
      }
    }
  }
}
