package peil.site.internal;

import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/**
 * An oscillator whose phase walks at random. Each round of refinement measures the phase of the
 * samples against the decisions, smooths it over the frame by Kalman's filter, and turns it back.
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

  /** Decisions follow part of the phase's error, so a step goes further than it shows. */
  private static final double STEP = 1.4;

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
    return new Tracker(frame);
  }

  /** Each point's Σ error·model*, and its Σ |model|². */
  private static void correlate(
      Kernels kernels,
      ComplexVector error,
      ComplexVector model,
      int first,
      double[] re,
      double[] im,
      double[] energies) {
    int length = model.length() / POINTS;
    for (int point = 0; point < POINTS; point++) {
      int from = point * length;
      int to = from + length;
      re[first + point] =
          kernels.dot(error.re(), model.re(), from, to)
              + kernels.dot(error.im(), model.im(), from, to);
      im[first + point] =
          kernels.dot(error.im(), model.re(), from, to)
              - kernels.dot(error.re(), model.im(), from, to);
      energies[first + point] = kernels.energy(model, from, to) + 1e-9;
    }
  }

  private final class Tracker implements Canceller {
    final SiteFrame frame;
    final Contribution contribution;
    final double[] phases = new double[Bandwidth.SYMBOLS * POINTS];
    @Nullable Grid windows;

    Tracker(SiteFrame frame) {
      this.frame = frame;
      contribution = new Contribution(frame);
    }

    @Override
    public void update() {
      SiteWorkspace work = frame.work;
      if (windows == null) {
        windows = new Grid(Bandwidth.SYMBOLS, frame.bandwidth.fftSize());
      }
      double[] re = new double[phases.length];
      double[] im = new double[phases.length];
      double[] precisions = new double[phases.length];
      work.next.setSum(frame.received, -1, frame.feedback().residual());
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        work.toSamples(frame.received, symbol, windows.row(symbol));
        work.toSamples(work.next, symbol, work.body);
        correlate(
            work.kernels, windows.row(symbol), work.body, symbol * POINTS, re, im, precisions);
      }
      double[] measured = new double[phases.length];
      for (int i = 0; i < phases.length; i++) {
        measured[i] = phases[i] + STEP * Math.max(-1, Math.min(1, im[i] / precisions[i]));
        precisions[i] *= 2 / frame.noise[i / POINTS];
      }
      double[] smoothed = smooth(measured, precisions);
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        change(smoothed, symbol, work.body);
        work.body.multiply(windows.row(symbol));
        work.toGrid(work.body, symbol, work.next);
        contribution.add(symbol, work.next);
      }
      System.arraycopy(smoothed, 0, phases, 0, phases.length);
    }

    /** Rauch, Tung and Striebel's smoother for a random walk. */
    private double[] smooth(double[] measured, double[] precisions) {
      double perPoint = 2 * Math.PI * linewidthHz / (POINTS * Bandwidth.SUBCARRIER_SPACING_HZ);
      double[] means = new double[measured.length];
      double[] variances = new double[measured.length];
      for (int i = 0; i < means.length; i++) {
        double mean = i == 0 ? 0 : means[i - 1];
        double variance = i == 0 ? 1 : variances[i - 1] + walk(i, perPoint);
        variances[i] = 1 / (1 / variance + precisions[i]);
        means[i] = mean + variances[i] * precisions[i] * (measured[i] - mean);
      }
      for (int i = means.length - 2; i >= 0; i--) {
        means[i] +=
            variances[i] / (variances[i] + walk(i + 1, perPoint)) * (means[i + 1] - means[i]);
      }
      return means;
    }

    /** A prefix lies before each window's first point. */
    private double walk(int point, double perPoint) {
      return point % POINTS == 0 ? (1 + POINTS / 14.0) * perPoint : perPoint;
    }

    /** Writes 1 − exp(−j·δ), for the phase's change δ along straight lines between the points. */
    private void change(double[] smoothed, int symbol, ComplexVector factors) {
      int length = factors.length() / POINTS;
      float[] re = factors.re();
      float[] im = factors.im();
      for (int point = -1; point < POINTS; point++) {
        int left = symbol * POINTS + Math.max(0, point);
        int right = symbol * POINTS + Math.min(POINTS - 1, point + 1);
        float angle = (float) (smoothed[left] - phases[left]);
        float step = (float) (smoothed[right] - phases[right] - angle) / length;
        int first = point * length + length / 2;
        for (int n = Math.max(0, first), end = Math.min(im.length, first + length); n < end; n++) {
          im[n] = angle + step * (n - first);
        }
      }
      for (int n = 0; n < re.length; n++) {
        re[n] = im[n] * im[n] * (0.5f - im[n] * im[n] * (1f / 24));
      }
      for (int n = 0; n < re.length; n++) {
        im[n] *= 1 - re[n] * (1f / 3);
      }
    }

    @Override
    public Contribution contribution() {
      return contribution;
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
      ComplexVector error = each.unexplained(known);
      work.next.setSum(frame.received, -1, frame.feedback().residual());
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        work.toSamples(error, symbol, work.otherBody);
        work.toSamples(work.next, symbol, work.body);
        correlate(work.kernels, work.otherBody, work.body, 0, re, im, energies);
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
