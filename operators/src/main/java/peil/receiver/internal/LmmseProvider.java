package peil.receiver.internal;

import peil.receiver.ChannelEstimator;
import peil.receiver.ReceiverProvider;
import peil.tensor.Device;

/** The joint Wiener filter for an unknown channel. */
public final class LmmseProvider implements ReceiverProvider {
  @Override
  public String name() {
    return "lmmse";
  }

  @Override
  public ChannelEstimator estimator(Device device) {
    return new LmmseChannel();
  }
}
