package peil.site.internal;

import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.util.Precision;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;

/**
 * A tone. Its amplitude and phase are solved for in each frame.
 *
 * @param hz from the radio's centre
 * @param powerDb against the fully loaded signal
 * @param wanderHz how far from {@code hz} a frame's tone usually lies
 */
public record Spur(double hz, double powerDb, double wanderHz) implements SiteFault {
  static final int MOST = 8;

  static final Kind KIND =
      new Kind(
          "spur",
          MOST,
          values ->
              new Spur(
                  values.next("frequency", -1e8, 1e8),
                  values.db("power"),
                  values.next("wander", 0, 1e4)),
          SpurSearch::fit);

  /** The subcarriers on each side of the tone that its amplitude is fitted to. */
  private static final int REACH = 12;

  private static final int FREQUENCY_STEPS = 3;
  private static final double KEPT_DOUBT = 0.4;

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return new double[] {hz, powerDb, wanderHz};
  }

  @Override
  public List<String> describe() {
    return List.of(
        String.format(
            Locale.ROOT,
            "a spur at %+.1f kHz, %s",
            Precision.round(hz / 1000, 1) + 0.0,
            Decibels.text(powerDb)));
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof Spur that
        && Math.abs(hz - that.hz) < 3 + Math.min(wanderHz, that.wanderHz) / 2
        && Math.abs(Decibels.of((wanderHz + 5) / (that.wanderHz + 5))) < 5
        && Math.abs(powerDb - that.powerDb) < 6;
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return Math.abs(hz - frame.removedHz) < frame.bandwidth.sampleRateHz() / 2
        ? new Tone(frame)
        : new Canceller() {};
  }

  private final class Tone implements Canceller {
    final SiteFrame frame;
    final Contribution contribution;

    /** What a tone of unit amplitude leaves in each symbol. */
    final ComplexVector shape;

    double frameHz;
    double amplitude;

    /** The variance of the first estimate of the amplitude, at the scale of the samples. */
    double error;

    /** That of the latest, at the scale of the grid. */
    double left;

    int first;
    int end;
    Complex offset = Complex.ZERO;
    Complex slope = Complex.ZERO;

    Tone(SiteFrame frame) {
      this.frame = frame;
      contribution = new Contribution(frame);
      shape = frame.newGrid();
      frameHz = hz - frame.removedHz;
    }

    /** Before the front end, as a tone would pull its estimate of the CFO. */
    @Override
    public void correct() {
      ToneSums sums = new ToneSums(frame.work, frame.samples, frameHz);
      double offHz = 0;
      for (int step = 0; step < FREQUENCY_STEPS; step++) {
        offHz = sums.likelierHz(offHz, wanderHz);
      }
      Complex mean = sums.mean(offHz);
      amplitude = mean.abs();
      error = sums.meanError(offHz);
      frameHz += offHz;
      double radians = 2 * Math.PI * frameHz / frame.bandwidth.sampleRateHz();
      ComplexVector tone = frame.work.otherBody;
      Oscillator.fill(tone, mean.getArgument(), radians);
      for (int at = 0; at < frame.samples.length(); at += tone.length()) {
        frame.work.kernels.addScaled(
            tone,
            0,
            (float) (-amplitude * Math.cos(radians * at)),
            (float) (-amplitude * Math.sin(radians * at)),
            frame.samples,
            at,
            tone.length());
      }
    }

    @Override
    public void start() {
      Bandwidth bandwidth = frame.bandwidth;
      double radians = 2 * Math.PI * frameHz / bandwidth.sampleRateHz() + frame.derotation();
      Oscillator.fill(frame.work.body, 0, radians);
      frame.work.toGrid(frame.work.body, 0, shape);
      ComplexVector row = new ComplexVector(bandwidth.subcarriers());
      for (int symbol = frame.symbols - 1; symbol >= 0; symbol--) {
        frame.grid.store(shape, 0, row);
        row.rotate(radians * frame.numerology.bodyStart(symbol));
        frame.grid.load(row, symbol, shape);
      }
      int last = bandwidth.subcarriers() - 1;
      int nearest =
          (int)
              Math.max(
                  0, Math.min(last, radians * bandwidth.fftSize() / (2 * Math.PI) + last / 2.0));
      first = frame.grid.column(Math.max(0, nearest - REACH));
      end = frame.grid.column(Math.min(last, nearest + REACH)) + 1;
      error = error * frame.gain * frame.gain + 1e-12;
      amplitude *= frame.gain;
      left = error;
      addExcess(error);
    }

    private void addExcess(double variance) {
      float[] excess = frame.excess();
      for (int row = 0; row < excess.length; row += frame.grid.stride) {
        for (int i = row + first; i < row + end; i++) {
          excess[i] +=
              (float) (variance * (shape.re()[i] * shape.re()[i] + shape.im()[i] * shape.im()[i]));
        }
      }
    }

    /**
     * Fits what is left as the tone times offset + slope·t, trusting each element as it deserves.
     */
    @Override
    public void update() {
      ComplexVector residual = frame.feedback().residual();
      double turn = 2 * Math.PI * wanderHz * amplitude;
      double offsetPrior = 1 / (2 * error);
      double slopePrior = 1 / (turn * turn + 1e-6);
      double weights = offsetPrior;
      double weightsByTime = slopePrior;
      Complex sum = offset.multiply(-offsetPrior);
      Complex sumByTime = slope.multiply(-slopePrior);
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        double re = 0;
        double im = 0;
        double weight = 0;
        for (int i = symbol * frame.grid.stride + first, to = i + end - first; i < to; i++) {
          float precision = frame.precision(symbol, i);
          re += precision * (residual.re()[i] * shape.re()[i] + residual.im()[i] * shape.im()[i]);
          im += precision * (residual.im()[i] * shape.re()[i] - residual.re()[i] * shape.im()[i]);
          weight += precision * (shape.re()[i] * shape.re()[i] + shape.im()[i] * shape.im()[i]);
        }
        double t = seconds(symbol);
        sum = sum.add(new Complex(re, im));
        sumByTime = sumByTime.add(new Complex(re * t, im * t));
        weights += weight;
        weightsByTime += weight * t * t;
      }
      Complex step = sum.divide(weights);
      offset = offset.add(step);
      slope = slope.add(sumByTime.divide(weightsByTime));
      ComplexVector next = frame.work.next;
      next.clear();
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        Complex factor = offset.add(slope.multiply(seconds(symbol)));
        int from = symbol * frame.grid.stride;
        frame.work.kernels.addScaled(
            shape,
            from,
            (float) factor.getReal(),
            (float) factor.getImaginary(),
            next,
            from,
            frame.grid.stride);
      }
      contribution.set(next);
      // Decisions that took up the first estimate's error must stay soft enough to let go of it.
      left = 1 / weights + step.abs() * step.abs() + KEPT_DOUBT * left;
      addExcess(left);
    }

    private double seconds(int symbol) {
      return frame.link.prefix().centreSeconds(symbol) - Bandwidth.FRAME_SECONDS / 2;
    }

    @Override
    public Contribution contribution() {
      return contribution;
    }
  }
}
