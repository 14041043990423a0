package peil.cell;

import java.io.IOException;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.sampling.Resampler;
import peil.sampling.SampleWindow;

/**
 * Cuts a cell's subframes out of a recording, and follows its timing and carrier by its pilots: a
 * loop of second order for the first, and of first order for the second.
 */
final class Tracker {
  /** Where the paths' mean is kept. The estimators then have room for earlier and later ones. */
  private static final double DELAY_SECONDS = 0.8e-6;

  private static final double SMOOTHING = 0.3;
  private static final double TIMING_GAIN = 0.06;
  private static final double CARRIER_GAIN = 0.06;
  private static final double MAX_PPM = 200;
  private static final double COHERENCE_SMOOTHING = 0.05;
  private static final double PILOT_SPACING_HZ =
      PilotPattern.SPACING * Bandwidth.SUBCARRIER_SPACING_HZ;
  private static final double ROW_SECONDS =
      Bandwidth.symbolCentreSeconds(PilotPattern.symbol(1)) - Bandwidth.symbolCentreSeconds(0);

  /** A last subframe 0 is of use as soon as it holds its PBCH and its last pilots. */
  private static final double PILOTS_END =
      (double) (Bandwidth.PRB_6.bodyStart(11) + Bandwidth.PRB_6.fftSize())
          / Bandwidth.PRB_6.samplesPerFrame();

  private final SampleWindow window;
  private final double sampleRateHz;
  private final Resampler resampler;
  private final FrontEnd frontEnd = new FrontEnd();
  private Link link;
  private double position;
  private double cfoHz;
  private double clockPpm;
  private Complex alongFrequency = Complex.ZERO;
  private Complex alongTime = Complex.ZERO;
  private Complex coherence = Complex.ONE;
  private long leftover;

  /**
   * What one subframe's pilots say.
   *
   * @param start where it began, on the mean of the paths, in the recording's samples
   * @param cfoHz what was taken out of it
   * @param turn the pilots' turn from one row to the next, which shows the CFO that was left
   * @param power of the pilots, as far as it is coherent
   */
  record Reading(Link link, double start, double cfoHz, Complex turn, double power) {}

  /** Starts at a subframe 0, whose paths' mean lies at {@code start}. */
  Tracker(
      SampleWindow window,
      double sampleRateHz,
      Link link,
      double start,
      double cfoHz,
      double clockPpm) {
    this.window = window;
    this.sampleRateHz = sampleRateHz;
    this.link = link;
    this.cfoHz = cfoHz;
    this.clockPpm = clockPpm;
    position = start - DELAY_SECONDS * sampleRateHz;
    resampler =
        new Resampler(
            sampleRateHz,
            link.bandwidth().sampleRateHz(),
            link.bandwidth().edgeHz() + Math.abs(cfoHz));
  }

  /** The first sample that is still needed. */
  long needs() {
    return (long) position - 2L * resampler.reach() - (long) (2e-5 * sampleRateHz);
  }

  /** Whether the pilots still stand out from noise, by three deviations. */
  boolean locked() {
    double products =
        PilotPattern.ROWS * link.ports() * link.pilots().perRow() * 2 / COHERENCE_SMOOTHING;
    return coherence.abs() > 3 / Math.sqrt(products);
  }

  long leftoverSamples() {
    return leftover;
  }

  /** Cuts the next subframe; empty at the end of the recording. */
  Optional<Reading> cut(ComplexVector frame) throws IOException {
    double length = sampleRateHz * Bandwidth.FRAME_SECONDS * (1 + 1e-6 * clockPpm);
    long available = window.reach((long) (position + length)) - (long) position;
    if (available < length * (link.subframe() == 0 ? PILOTS_END : 0.999)) {
      leftover = Math.max(leftover, available > 0.002 * length ? available : 0);
      return Optional.empty();
    }
    leftover = available < 0.999 * length ? available : 0;
    resampler.read(window, position, length / frame.length(), cfoHz, frame);
    Reading reading = steer(frontEnd.observe(frame, link, 0));
    position += length;
    link = link.after(1);
    return Optional.of(reading);
  }

  private Reading steer(Observation observed) {
    Complex frequency = Complex.ZERO;
    Complex time = Complex.ZERO;
    double energy = Double.MIN_NORMAL;
    for (int port = 0; port < link.ports(); port++) {
      Grid pilots = port == 0 ? observed.pilots() : observed.secondPilots();
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        frequency = frequency.add(product(pilots.row(row), 1, pilots.row(row), 0));
        energy += pilots.row(row).energy();
      }
      // The rows are staggered, so a pilot is held against its neighbours on both sides.
      int lower = link.pilots(port).subcarrier(0, 0) < link.pilots(port).subcarrier(1, 0) ? 0 : 1;
      for (int row = 0; row < PilotPattern.ROWS; row += 2) {
        time =
            time.add(product(pilots.row(row + 1), lower, pilots.row(row), 1 - lower))
                .add(product(pilots.row(row + 1), 0, pilots.row(row), 0));
      }
    }
    frequency =
        frequency.multiply(
            ComplexUtils.polar2Complex(1, 2 * Math.PI * PILOT_SPACING_HZ * DELAY_SECONDS));
    double power =
        frequency.abs()
            / (PilotPattern.ROWS * observed.pilots().columns() * observed.gain() * observed.gain());
    Reading reading =
        new Reading(
            link,
            position + (DELAY_SECONDS + lateSeconds(frequency)) * sampleRateHz,
            cfoHz,
            time.divide(energy),
            power);

    alongFrequency = toward(alongFrequency, frequency.divide(energy), SMOOTHING);
    alongTime = toward(alongTime, time.divide(energy), SMOOTHING);
    coherence = toward(coherence, frequency.divide(energy), COHERENCE_SMOOTHING);
    double late = lateSeconds(alongFrequency);
    position += TIMING_GAIN * late * sampleRateHz;
    clockPpm =
        Math.max(
            -MAX_PPM,
            Math.min(
                MAX_PPM,
                clockPpm + TIMING_GAIN * TIMING_GAIN / 4 * late / Bandwidth.FRAME_SECONDS * 1e6));
    cfoHz += CARRIER_GAIN * hertz(alongTime);
    return reading;
  }

  private static double lateSeconds(Complex alongFrequency) {
    return -alongFrequency.getArgument() / (2 * Math.PI * PILOT_SPACING_HZ);
  }

  /** The offset that turns the pilots so much from one row to the next. */
  static double hertz(Complex turn) {
    return turn.getArgument() / (2 * Math.PI * ROW_SECONDS);
  }

  private static Complex toward(Complex mean, Complex value, double weight) {
    return mean.add(value.subtract(mean).multiply(weight));
  }

  /** Σ a[m + i]·b[m + j]*, for all but the last m. */
  private static Complex product(ComplexVector a, int i, ComplexVector b, int j) {
    double re = 0;
    double im = 0;
    for (int m = 0; m < a.length() - 1; m++) {
      re += a.re()[m + i] * b.re()[m + j] + a.im()[m + i] * b.im()[m + j];
      im += a.im()[m + i] * b.re()[m + j] - a.re()[m + i] * b.im()[m + j];
    }
    return new Complex(re, im);
  }
}
