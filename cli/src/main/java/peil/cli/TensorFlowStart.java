package peil.cli;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import peil.input.BadInputException;
import peil.receiver.ReceiverKind;
import peil.tensor.Device;
import peil.tensor.Sessions;

/**
 * Starts TensorFlow with its greeting sent to the log. Its native code writes some notices straight
 * to file descriptor 2 on the first run of a graph, and no setting stops it.
 */
final class TensorFlowStart {
  private static final int STANDARD_ERROR = 2;
  private static final int WRITE_ONLY = 1;

  private TensorFlowStart() {}

  /** The C library's calls. */
  interface Posix extends Library {
    int open(String path, int flags);

    int dup(int descriptor);

    int dup2(int descriptor, int replaced);

    int close(int descriptor);
  }

  /** Finds the device, and says which it chose. TensorFlow starts only if a receiver needs it. */
  static Device on(Device.Choice choice, List<ReceiverKind> receivers, Terminal terminal) {
    if (receivers.stream().noneMatch(ReceiverKind::learned) && choice != Device.Choice.GPU) {
      return Device.CPU;
    }
    Runnable start =
        () -> {
          Sessions.load();
          if (choice != Device.Choice.CPU) {
            Optional<String> unused = Device.whyNoGpu();
          }
        };
    if (!Platform.isWindows()) {
      LogFile.current().ifPresent(log -> into(log, start));
    }
    try {
      Device device = choice.resolve(OptionalInt.empty());
      terminal.note(
          "Device    "
              + device.label()
              + (choice == Device.Choice.AUTO
                  ? Device.whyNoGpu().map(why -> " (" + why + ")").orElse("")
                  : ""));
      return device;
    } catch (IllegalStateException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static void into(Path log, Runnable start) {
    Posix posix;
    try {
      posix = Native.load(Platform.C_LIBRARY_NAME, Posix.class);
    } catch (UnsatisfiedLinkError e) {
      // Then the greeting shows on the terminal, which does no harm.
      return;
    }
    int append = Platform.isMac() ? 0x8 : 0x400;
    int file = posix.open(log.toString(), WRITE_ONLY | append);
    int terminal = posix.dup(STANDARD_ERROR);
    try {
      if (file >= 0 && terminal >= 0) {
        posix.dup2(file, STANDARD_ERROR);
      }
      start.run();
    } finally {
      posix.dup2(terminal, STANDARD_ERROR);
      posix.close(terminal);
      posix.close(file);
    }
  }
}
