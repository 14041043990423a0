package peil.cell;

import org.apache.commons.math3.complex.Complex;
import peil.ofdm.CyclicPrefix;

/**
 * Follows a cell's timing and carrier by its pilots: a loop of second order for the first, and of
 * first order for the second.
 */
final class Tracker {
  private static final double SMOOTHING = 0.3;
  private static final double TIMING_GAIN = 0.06;
  private static final double CARRIER_GAIN = 0.06;
  private static final double MAX_PPM = 200;

  private final CyclicPrefix prefix;

  /** From one downlink subframe to the next, on average. */
  private final double stepSeconds;

  private Complex alongFrequency = Complex.ZERO;
  private Turns alongTime = Turns.NONE;

  Tracker(CyclicPrefix prefix, double stepSeconds) {
    this.prefix = prefix;
    this.stepSeconds = stepSeconds;
  }

  /** A reading's lock, corrected. */
  Lock steer(SubframeReader.Reading reading) {
    alongFrequency =
        alongFrequency.add(reading.alongFrequency().subtract(alongFrequency).multiply(SMOOTHING));
    alongTime = alongTime.plus(reading.alongTime().plus(alongTime, -1), SMOOTHING);
    Lock lock = reading.lock();
    double late = SubframeReader.lateSeconds(alongFrequency);
    double ppm = lock.clockPpm() + TIMING_GAIN * TIMING_GAIN / 4 * late / stepSeconds * 1e6;
    return lock.moved(
        TIMING_GAIN * late * lock.sampleRateHz(),
        CARRIER_GAIN * alongTime.hertz(prefix),
        Math.max(-MAX_PPM, Math.min(MAX_PPM, ppm)) - lock.clockPpm());
  }

  void forget() {
    alongFrequency = Complex.ZERO;
    alongTime = Turns.NONE;
  }
}
