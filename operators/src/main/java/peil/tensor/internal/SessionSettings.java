package peil.tensor.internal;

import org.tensorflow.proto.ConfigProto;
import org.tensorflow.proto.GPUOptions;
import peil.tensor.Device;

/** How every TensorFlow session is set up. */
public final class SessionSettings {
  private SessionSettings() {}

  /**
   * The GPU's memory is taken as it is needed, so that several subtasks can share it. An operation
   * that a GPU lacks falls back to the CPU.
   */
  public static ConfigProto.Builder of(Device device) {
    ConfigProto.Builder settings =
        ConfigProto.newBuilder()
            .setIntraOpParallelismThreads(1)
            .setAllowSoftPlacement(true)
            .setGpuOptions(GPUOptions.newBuilder().setAllowGrowth(true));
    return device.gpu() >= 0
        ? settings
        : settings.setInterOpParallelismThreads(-1).putDeviceCount("GPU", 0);
  }
}
