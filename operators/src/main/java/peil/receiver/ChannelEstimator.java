package peil.receiver;

import peil.model.Model;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** From the pilots of one antenna port to its channel at every element. Not thread-safe. */
public interface ChannelEstimator extends AutoCloseable {
  /**
   * Writes the channel by which the observed grid is to be divided.
   *
   * @param pilots least squares at the pilots, at unit mean power
   * @return the CFO that the front end left, in Hz, or 0 if this estimator does not look for it
   */
  double estimate(PilotPattern pattern, Grid pilots, Grid channel);

  /** Estimates with this model from now on. */
  default void use(Model model) {
    throw new IllegalArgumentException("this receiver takes no model");
  }

  /** The version of the model in use, or 0 without one. */
  default long modelVersion() {
    return 0;
  }

  @Override
  default void close() {}
}
