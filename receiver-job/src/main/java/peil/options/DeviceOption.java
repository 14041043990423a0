package peil.options;

import peil.tensor.Device;
import picocli.CommandLine.Option;

/** Where TensorFlow runs. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
public final class DeviceOption {
  @Option(
      names = "--device",
      paramLabel = "WHICH",
      defaultValue = "auto",
      description =
          "Where learned receivers run and train: auto (a GPU where there is one), cpu or gpu.")
  private Device.Choice choice;

  public Device.Choice choice() {
    return choice;
  }
}
