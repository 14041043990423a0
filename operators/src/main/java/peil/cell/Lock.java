package peil.cell;

import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.sampling.IqOrder;

/**
 * Where one subframe of a cell lies in a recording, and how to read it.
 *
 * @param position of its start on the mean of the paths, in the recording's samples
 */
record Lock(
    double sampleRateHz,
    double position,
    int subframe,
    double cfoHz,
    double clockPpm,
    IqOrder order) {
  /** In the recording's samples. */
  double length() {
    return sampleRateHz * Bandwidth.FRAME_SECONDS * (1 + 1e-6 * clockPpm);
  }

  double end() {
    return position + length();
  }

  /** So many subframes later, or earlier. */
  Lock after(long subframes) {
    return new Lock(
        sampleRateHz,
        position + subframes * length(),
        Math.floorMod(subframe + subframes, Link.SUBFRAMES),
        cfoHz,
        clockPpm,
        order);
  }

  /**
   * The first subframe that begins at a sample or later, and whose number is a multiple of {@code
   * period}.
   */
  Lock from(double sample, int period) {
    Lock next = after((long) Math.ceil((sample - position) / length()));
    return next.after(Math.floorMod(-next.subframe, period));
  }

  Lock moved(double samples, double hz, double ppm) {
    return new Lock(sampleRateHz, position + samples, subframe, cfoHz + hz, clockPpm + ppm, order);
  }

  Lock in(IqOrder other) {
    return new Lock(sampleRateHz, position, subframe, cfoHz, clockPpm, other);
  }

  /** The same place, taken for the other half of the radio frame. */
  Lock otherHalf() {
    return new Lock(
        sampleRateHz,
        position,
        (subframe + Link.SUBFRAMES / 2) % Link.SUBFRAMES,
        cfoHz,
        clockPpm,
        order);
  }
}
