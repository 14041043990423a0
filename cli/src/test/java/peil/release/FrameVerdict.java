package peil.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import peil.message.BadRecordException;
import peil.message.FrameCodec;

/** Prints what the build on the class path makes of a frame in a file. */
final class FrameVerdict {
  private FrameVerdict() {}

  public static void main(String[] args) throws IOException {
    try {
      System.out.println(
          "read " + FrameCodec.decode(Files.readAllBytes(Path.of(args[0]))).stream());
    } catch (BadRecordException e) {
      System.out.println(e.reason());
    }
  }
}
