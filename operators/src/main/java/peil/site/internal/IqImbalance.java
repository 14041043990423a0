package peil.site.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.Precision;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;

/**
 * The radio's Q branch has this gain against I, and leans toward it: Q′ = g·(Q·cos φ − I·sin φ). Up
 * to a gain, that is z′ = z + β·z*, which mirrors a part β of all that arrives about the radio's
 * centre.
 */
public record IqImbalance(double gainDb, double phaseDegrees) implements SiteFault {
  static final Kind KIND =
      new Kind(
          "iq-imbalance",
          1,
          values -> new IqImbalance(values.next("gain", -20, 20), values.next("phase", -60, 60)),
          IqImbalance::fit);

  /** An image 54 dB down is below what 256-QAM notices. */
  private static final double LEAST_IMAGE = 0.002;

  private static final double MOST_IMAGE = 0.8;

  /** Standard errors by which an image must stand out. */
  private static final double CONFIDENCE = 4;

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return new double[] {gainDb, phaseDegrees};
  }

  @Override
  public List<String> describe() {
    return List.of(
        String.format(
            Locale.ROOT,
            "an I/Q imbalance of %.2f dB and %.1f degrees",
            Precision.round(gainDb, 2) + 0.0,
            Precision.round(phaseDegrees, 1) + 0.0));
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof IqImbalance that
        && image().subtract(that.image()).abs() < LEAST_IMAGE / 2;
  }

  /** β = (1 − w) / (1 + w), for w = g·exp(jφ). */
  private Complex image() {
    Complex w = ComplexUtils.polar2Complex(Math.pow(10, gainDb / 20), Math.toRadians(phaseDegrees));
    return Complex.ONE.subtract(w).divide(Complex.ONE.add(w));
  }

  private static IqImbalance ofImage(Complex image) {
    Complex w = Complex.ONE.subtract(image).divide(Complex.ONE.add(image));
    return new IqImbalance(20 * Math.log10(w.abs()), Math.toDegrees(w.getArgument()));
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return new Canceller() {
      @Override
      public void correct() {
        Complex image = image();
        ComplexVector samples = frame.samples;
        ComplexVector mirrored = frame.work.samples;
        samples.copyTo(0, mirrored, 0, samples.length());
        float[] im = mirrored.im();
        for (int n = 0; n < im.length; n++) {
          im[n] = -im[n];
        }
        if (frame.removedHz != 0) {
          mirrored.multiply(mirrorTone(frame));
        }
        // With a determinant of one, or the likelihood would favour a false image.
        samples.addScaled(mirrored, (float) -image.getReal(), (float) -image.getImaginary());
        samples.scale((float) (1 / Math.sqrt(1 - image.abs() * image.abs())));
      }
    };
  }

  /** Where a sender has moved the signal, the image lies twice as far away. In the workspace. */
  private static ComplexVector mirrorTone(SiteFrame frame) {
    ComplexVector tone = frame.work.otherSamples;
    Oscillator.fill(tone, 0, -4 * Math.PI * frame.removedHz / frame.bandwidth.sampleRateHz());
    return tone;
  }

  /**
   * A signal's square has a mean of zero, and that of its image's product with it does not. That
   * needs no decision; once it shows nothing more, the residual tells the rest more finely.
   */
  private static List<IqImbalance> fit(Survey survey) {
    IqImbalance known = survey.only(IqImbalance.class);
    List<Complex> blind = new ArrayList<>();
    List<Complex> aided = new ArrayList<>();
    for (SurveyedFrame each : survey.frames) {
      ComplexVector samples = each.frame.samples;
      ComplexVector mirror = mirrorTone(each.frame);
      ComplexVector residual = each.unexplainedSamples(null);
      ComplexVector explained = samples.copy();
      explained.addScaled(residual, -1);
      blind.add(product(samples, samples, mirror).divide(2 * samples.energy() + Double.MIN_NORMAL));
      aided.add(
          product(residual, explained, mirror).divide(explained.energy() + Double.MIN_NORMAL));
    }
    Complex left = significant(blind).or(() -> significant(aided)).orElse(Complex.ZERO);
    Complex before = known == null ? Complex.ZERO : known.image();
    Complex image = before.add(left).divide(Complex.ONE.add(before.conjugate().multiply(left)));
    return image.abs() > LEAST_IMAGE && image.abs() < MOST_IMAGE
        ? List.of(ofImage(image))
        : List.of();
  }

  /** Σ a·b·mirror*. */
  private static Complex product(ComplexVector a, ComplexVector b, ComplexVector mirror) {
    ComplexVector product = new ComplexVector(a.length());
    product.setProduct(a, b);
    product.multiplyConjugate(mirror);
    double re = 0;
    double im = 0;
    for (int n = 0; n < product.length(); n++) {
      re += product.re()[n];
      im += product.im()[n];
    }
    return new Complex(re, im);
  }

  private static Optional<Complex> significant(List<Complex> values) {
    double[] re = values.stream().mapToDouble(Complex::getReal).toArray();
    double[] im = values.stream().mapToDouble(Complex::getImaginary).toArray();
    Complex mean = new Complex(StatUtils.mean(re), StatUtils.mean(im));
    double error = Math.sqrt((StatUtils.variance(re) + StatUtils.variance(im)) / (2 * re.length));
    return mean.abs() > CONFIDENCE * error ? Optional.of(mean) : Optional.empty();
  }
}
