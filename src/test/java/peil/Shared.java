package peil;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Material that is not ours to distribute, in the folder that {@code -Dpeil.shared} names. */
public final class Shared {
  private Shared() {}

  /** The file, or the test is skipped. */
  public static Path file(String name) {
    Path file = Path.of(System.getProperty("peil.shared", "."), name).toAbsolutePath();
    assumeTrue(Files.exists(file), () -> "no " + name + " in -Dpeil.shared");
    return file;
  }
}
