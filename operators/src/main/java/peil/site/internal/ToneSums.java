package peil.site.internal;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;

/** A frame's samples, moved down by a tone's frequency and averaged over each fifteenth. */
final class ToneSums {
  private static final int PARTS = 15;
  private static final double PART_SECONDS = Bandwidth.FRAME_SECONDS / PARTS;

  /** Σ t² over the parts, from the middle of the frame. */
  private static final double SPREAD =
      PARTS * (PARTS * PARTS - 1) / 12.0 * PART_SECONDS * PART_SECONDS;

  private final Complex[] means = new Complex[PARTS];

  /** It spoils the workspace's other body. */
  ToneSums(SiteWorkspace work, ComplexVector samples, double hz) {
    double radians = 2 * Math.PI * hz / work.bandwidth.sampleRateHz();
    ComplexVector tone = work.otherBody;
    int size = tone.length();
    Oscillator.fill(tone, 0, radians);
    ComplexVector sum = new ComplexVector(1);
    for (int i = 0; i < PARTS; i++) {
      work.kernels.correlate(samples, i * size, tone, 0, size, sum, 0);
      means[i] =
          new Complex(sum.re()[0], sum.im()[0])
              .multiply(ComplexUtils.polar2Complex(1.0 / size, -radians * i * size));
    }
  }

  private Complex part(int i, double offHz) {
    return means[i].multiply(
        ComplexUtils.polar2Complex(1, -2 * Math.PI * offHz * (i + 0.5) * PART_SECONDS));
  }

  /** The amplitude at the frame's start, of a tone that lies so far off. */
  Complex mean(double offHz) {
    Complex sum = Complex.ZERO;
    for (int i = 0; i < PARTS; i++) {
      sum = sum.add(part(i, offHz));
    }
    return sum.divide(PARTS);
  }

  /** The variance of {@link #mean}, by the parts' scatter. */
  double meanError(double offHz) {
    double mean = mean(offHz).abs();
    double power = Arrays.stream(means).mapToDouble(part -> part.abs() * part.abs()).sum() / PARTS;
    return Math.max(power - mean * mean, 1e-9 * power) / (PARTS - 1);
  }

  /** One step of Newton's method toward the likeliest offset, which is Gaussian beforehand. */
  double likelierHz(double offHz, double deviationHz) {
    Complex mean = mean(offHz);
    double turn = 0;
    for (int i = 0; i < PARTS; i++) {
      turn +=
          (i - (PARTS - 1) / 2.0)
              * PART_SECONDS
              * part(i, offHz).multiply(mean.conjugate()).getImaginary();
    }
    double noise = PARTS * meanError(offHz) / 2;
    double prior = noise / (deviationHz * deviationHz + 1e-6);
    double curvature = 4 * Math.PI * Math.PI * SPREAD * mean.abs() * mean.abs() + prior;
    double step = curvature > 0 ? (2 * Math.PI * turn - prior * offHz) / curvature : 0;
    return offHz + Math.max(-300, Math.min(300, step));
  }
}
