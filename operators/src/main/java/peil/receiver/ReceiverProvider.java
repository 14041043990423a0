package peil.receiver;

import java.util.EnumSet;
import java.util.Set;
import peil.ofdm.Bandwidth;
import peil.tensor.Device;

/**
 * Adds a receiver. {@link java.util.ServiceLoader} finds it, through a line with its class name in
 * {@code META-INF/services/peil.receiver.ReceiverProvider}, so it needs a public constructor
 * without arguments. One instance serves all threads. A receiver that learns implements {@link
 * LearnedReceiverProvider}, and is listed in the same file.
 */
public interface ReceiverProvider {
  /** In options, results and models: up to 64 lower-case letters, digits, dots and hyphens. */
  String name();

  /** Opens an estimator for one thread. It must not change the pilots that it is given. */
  ChannelEstimator estimator(Device device);

  /** The bandwidths that it can estimate. The job rejects frames of others. */
  default Set<Bandwidth> bandwidths() {
    return EnumSet.allOf(Bandwidth.class);
  }

  /** Whether a {@link Device} is to be found for it; otherwise it is given the CPU. */
  default boolean usesTensorFlow() {
    return false;
  }
}
