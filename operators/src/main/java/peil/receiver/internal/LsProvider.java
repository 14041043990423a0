package peil.receiver.internal;

import peil.receiver.ChannelEstimator;
import peil.receiver.ReceiverProvider;
import peil.tensor.Device;

/** Least squares, with straight lines between the pilots. */
public final class LsProvider implements ReceiverProvider {
  @Override
  public String name() {
    return "ls";
  }

  @Override
  public ChannelEstimator estimator(Device device) {
    return new LinearChannel();
  }
}
