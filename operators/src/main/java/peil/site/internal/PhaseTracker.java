package peil.site.internal;

import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * In each round of refinement, measures the phase of a frame against the decisions, smooths it by
 * Kalman's filter, and turns it back. A product of samples is a convolution of subcarriers, and the
 * phase changes slowly, so both steps take a few neighbouring subcarriers and no FFT.
 */
final class PhaseTracker implements Canceller {
  /** The points in an FFT window at which the phase is measured. */
  private static final int POINTS = 12;

  /** The subcarriers to each side that measure it, and that are turned back. */
  private static final int MEASURED = 5;

  private static final int TURNED = 7;

  /** Decisions follow part of the phase's error, so a step goes further than it shows. */
  private static final double STEP = 1.4;

  /** [shift, point]: from the correlations to the points, and from those to the filter's taps. */
  private static final ComplexVector TO_POINTS =
      Matrices.phasors(
          2 * MEASURED + 1,
          POINTS,
          (shift, point) -> 2 * Math.PI * (shift - MEASURED) * (point + 0.5) / POINTS);

  private static final ComplexVector TO_TAPS = toTaps();

  private final SiteFrame frame;
  private final double linewidthHz;
  private final Contribution contribution;
  private final double[] phases;

  PhaseTracker(SiteFrame frame, double linewidthHz) {
    this.frame = frame;
    this.linewidthHz = linewidthHz;
    phases = new double[frame.symbols * POINTS];
    contribution = new Contribution(frame);
  }

  /** The Fourier series of straight lines between the points, which run on to the window's ends. */
  private static ComplexVector toTaps() {
    int steps = 20 * POINTS;
    ComplexVector matrix = new ComplexVector((2 * TURNED + 1) * POINTS);
    for (int step = 0; step < steps; step++) {
      double at = (step + 0.5) / steps;
      int left = (int) Math.max(0, Math.min(POINTS - 2, at * POINTS - 0.5));
      double right = at * POINTS - 0.5 - left;
      for (int shift = -TURNED; shift <= TURNED; shift++) {
        for (int side = 0; side < 2; side++) {
          double share = (side == 0 ? 1 - right : right) / steps;
          matrix.re()[(shift + TURNED) * POINTS + left + side] +=
              (float) (share * Math.cos(2 * Math.PI * shift * at));
          matrix.im()[(shift + TURNED) * POINTS + left + side] -=
              (float) (share * Math.sin(2 * Math.PI * shift * at));
        }
      }
    }
    return matrix;
  }

  @Override
  public void update() {
    double[] measured = phases.clone();
    double[] precisions = new double[phases.length];
    ComplexVector model = frame.work.next;
    model.setSum(frame.received, -1, frame.feedback().residual());
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      measure(symbol, model, measured, precisions);
    }
    double[] smoothed = smooth(measured, precisions);
    ComplexVector taken = frame.work.spare;
    contribution.values.copyTo(0, taken, 0, taken.length());
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      turn(symbol, smoothed, taken);
    }
    frame.grid.clearGaps(taken);
    contribution.set(taken);
    System.arraycopy(smoothed, 0, phases, 0, phases.length);
  }

  private void measure(int symbol, ComplexVector model, double[] measured, double[] precisions) {
    Kernels kernels = frame.work.kernels;
    int first = frame.grid.place(symbol, 0);
    int count = span();
    ComplexVector byShift = new ComplexVector(2 * MEASURED + 1);
    for (int shift = -MEASURED; shift <= MEASURED; shift++) {
      kernels.correlate(
          frame.feedback().residual(),
          first,
          model,
          first - shift,
          count,
          byShift,
          shift + MEASURED);
    }
    double energy = kernels.energy(model, first, first + count) + 1e-9;
    for (int point = 0; point < POINTS; point++) {
      float turned = 0;
      for (int shift = 0, i = point; shift < byShift.length(); shift++, i += POINTS) {
        turned += byShift.re()[shift] * TO_POINTS.im()[i] + byShift.im()[shift] * TO_POINTS.re()[i];
      }
      measured[symbol * POINTS + point] += STEP * Math.max(-1, Math.min(1, turned / energy));
      precisions[symbol * POINTS + point] = 2 * energy / (POINTS * frame.noise[symbol]);
    }
  }

  /** A symbol's subcarriers, and enough of the gap after them to fill a processor's vector. */
  private int span() {
    return (frame.bandwidth.subcarriers() + 16) / 16 * 16;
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
      means[i] += variances[i] / (variances[i] + walk(i + 1, perPoint)) * (means[i + 1] - means[i]);
    }
    return means;
  }

  /** A prefix lies before each window's first point. */
  private double walk(int point, double perPoint) {
    return point % POINTS == 0
        ? (1
                + POINTS
                    * (Bandwidth.FRAME_SECONDS * Bandwidth.SUBCARRIER_SPACING_HZ / frame.symbols
                        - 1))
            * perPoint
        : perPoint;
  }

  /** Adds the received symbol times 1 − exp(−j·δ), for the phase's change δ. */
  private void turn(int symbol, double[] smoothed, ComplexVector taken) {
    ComplexVector factors = new ComplexVector(POINTS);
    for (int point = 0; point < POINTS; point++) {
      double change = smoothed[symbol * POINTS + point] - phases[symbol * POINTS + point];
      factors.set(point, (float) (1 - Math.cos(change)), (float) Math.sin(change));
    }
    int first = frame.grid.place(symbol, 0);
    for (int shift = -TURNED; shift <= TURNED; shift++) {
      float re = 0;
      float im = 0;
      for (int point = 0, i = (shift + TURNED) * POINTS; point < POINTS; point++, i++) {
        re += factors.re()[point] * TO_TAPS.re()[i] - factors.im()[point] * TO_TAPS.im()[i];
        im += factors.re()[point] * TO_TAPS.im()[i] + factors.im()[point] * TO_TAPS.re()[i];
      }
      frame.work.kernels.addScaled(frame.received, first - shift, re, im, taken, first, span());
    }
  }

  @Override
  public Contribution contribution() {
    return contribution;
  }
}
