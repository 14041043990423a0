package peil.cli;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.List;
import peil.receiver.ReceiverKind;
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

  /** Does nothing unless one of the receivers needs TensorFlow. */
  static void quietly(List<ReceiverKind> receivers) {
    if (receivers.stream().anyMatch(ReceiverKind::learned) && !Platform.isWindows()) {
      LogFile.current().ifPresent(TensorFlowStart::into);
    }
  }

  private static void into(Path log) {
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
      Sessions.load();
    } finally {
      posix.dup2(terminal, STANDARD_ERROR);
      posix.close(terminal);
      posix.close(file);
    }
  }
}
