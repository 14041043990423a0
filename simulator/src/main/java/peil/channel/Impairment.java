package peil.channel;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;

/**
 * Makes one {@link Fault}, at one or two of three places on a frame's way. It is given the fault
 * anew with each frame, so that its phase or fading runs on while the fault's values change.
 */
interface Impairment<F extends Fault> {
  /**
   * A frame on its way.
   *
   * @param ports those that send it; port 0's samples and channel become the receiver's
   * @param random for the faults alone, so that they change neither data, fading nor noise
   */
  record Signal(
      Link link,
      int frameNumber,
      Conditions conditions,
      List<Port> ports,
      UniformRandomProvider random) {
    ComplexVector samples() {
      return ports.get(0).samples;
    }

    double sampleRateHz() {
      return link.bandwidth().sampleRateHz();
    }

    /** The power in a sample that lies so far above the fully loaded signal. */
    double power(double db) {
      return Math.pow(10, db / 10) * link.bandwidth().subcarriers() / link.bandwidth().fftSize();
    }
  }

  /** Forgets the earlier frames. It comes before the first frame too. */
  default void restart(UniformRandomProvider random) {}

  /** On what the ports send, before the channel. */
  default void transmit(F fault, Signal signal) {}

  /** On what arrives, before the CFO and the thermal noise. */
  default void propagate(F fault, Signal signal) {}

  /** On the samples, after those. */
  default void receive(F fault, Signal signal) {}
}
