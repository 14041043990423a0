package peil.site.internal;

import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * An oscillator whose phase walks at random. A {@link PhaseTracker} follows it through each frame.
 *
 * @param linewidthHz of its Lorentzian line, at −3 dB
 */
public record PhaseNoise(double linewidthHz) implements SiteFault {
  static final Kind KIND =
      new Kind(
          "phase-noise",
          1,
          values -> new PhaseNoise(values.next("linewidth", 0.01, 1e5)),
          PhaseNoise::fit);

  /** The points in an FFT window at which the phase is measured. */
  private static final int POINTS = 16;

  /**
   * The cosines across a window that the linewidth is fitted to. Fading has a part in the first.
   */
  private static final int FIRST_COSINE = 2;

  private static final int LAST_COSINE = 5;
  private static final double LEAST_HZ = 1;

  /** Standard errors by which the residual's phase must exceed its amplitude. */
  private static final double CONFIDENCE = 5;

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return new double[] {linewidthHz};
  }

  @Override
  public List<String> describe() {
    return List.of(String.format(Locale.ROOT, "phase noise of %.0f Hz in linewidth", linewidthHz));
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof PhaseNoise that
        && Math.abs(Decibels.of(linewidthHz / that.linewidthHz)) < 1;
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return new PhaseTracker(frame, linewidthHz);
  }

  /** Each point's Σ error·model*, and its Σ |model|². */
  private static void correlate(
      Kernels kernels,
      ComplexVector error,
      ComplexVector model,
      double[] re,
      double[] im,
      double[] energies) {
    int length = model.length() / POINTS;
    for (int point = 0; point < POINTS; point++) {
      int from = point * length;
      int to = from + length;
      re[point] =
          kernels.dot(error.re(), model.re(), from, to)
              + kernels.dot(error.im(), model.im(), from, to);
      im[point] =
          kernels.dot(error.im(), model.re(), from, to)
              - kernels.dot(error.re(), model.im(), from, to);
      energies[point] = kernels.energy(model, from, to) + 1e-9;
    }
  }

  /**
   * Noise and fading move a sample's phase as much as its amplitude, and an oscillator moves the
   * phase alone. Cosine j across a window of length T has a variance of 4·linewidth·T / (π·j²).
   */
  private static List<PhaseNoise> fit(Survey survey) {
    PhaseNoise known = survey.only(PhaseNoise.class);
    SummaryStatistics linewidths = new SummaryStatistics();
    double[] re = new double[POINTS];
    double[] im = new double[POINTS];
    double[] energies = new double[POINTS];
    for (SurveyedFrame each : survey.frames) {
      SiteFrame frame = each.frame;
      SiteWorkspace work = frame.work;
      ComplexVector error = each.weighed(each.unexplained(known));
      work.next.setSum(frame.received, -1, frame.feedback().residual());
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        work.toSamples(error, symbol, work.otherBody);
        work.toSamples(work.next, symbol, work.body);
        correlate(work.kernels, work.otherBody, work.body, re, im, energies);
        // A real cell's empty symbols have no phase.
        if (StatUtils.sum(energies) > 0.05 * frame.bandwidth.subcarriers() * each.channelPower) {
          linewidths.addValue(excess(im, energies) - excess(re, energies));
        }
      }
    }
    double hz = linewidths.getMean();
    return hz > LEAST_HZ
            && hz < 1e5
            && hz > CONFIDENCE * Math.sqrt(linewidths.getVariance() / linewidths.getN())
        ? List.of(new PhaseNoise(hz))
        : List.of();
  }

  /** The linewidth that would explain one part of the error. */
  private static double excess(double[] sums, double[] energies) {
    double energy = StatUtils.sum(energies);
    double mean = StatUtils.sum(sums) / energy;
    double power = 0;
    double expected = 0;
    for (int j = FIRST_COSINE; j <= LAST_COSINE; j++) {
      double coefficient = 0;
      for (int point = 0; point < POINTS; point++) {
        coefficient +=
            2
                * Math.cos(Math.PI * j * (point + 0.5) / POINTS)
                * (sums[point] - mean * energies[point])
                / energy;
      }
      power += coefficient * coefficient;
      expected += 4 / (Math.PI * j * j * Bandwidth.SUBCARRIER_SPACING_HZ);
    }
    return power / expected;
  }
}
