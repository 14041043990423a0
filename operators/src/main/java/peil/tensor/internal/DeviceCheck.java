package peil.tensor.internal;

import peil.tensor.Device;

/**
 * Real work that a GPU must do before it is taken. The packages that have such work lie above this
 * one, so they offer it through {@link java.util.ServiceLoader}.
 */
public interface DeviceCheck {
  /** Throws if the device fails, or gives wrong results. */
  void run(Device device);
}
