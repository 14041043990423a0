package peil.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder that goes when it is closed, or else when the process exits. */
public final class ScratchFolder implements AutoCloseable {
  private static final int ATTEMPTS = 5;

  private final Path path;
  private final Thread atExit = new Thread(this::delete, "peil-scratch");

  /** In the system's temporary folder. */
  public ScratchFolder() throws IOException {
    this(Path.of(System.getProperty("java.io.tmpdir")));
  }

  ScratchFolder(Path parent) throws IOException {
    try {
      path = Files.createTempDirectory(parent, "peil-");
    } catch (IOException e) {
      throw new IOException("cannot make a temporary folder in " + parent, e);
    }
    Runtime.getRuntime().addShutdownHook(atExit);
  }

  /** Makes a folder inside this one. */
  public Path folder(String name) throws IOException {
    return Files.createDirectories(path.resolve(name));
  }

  /** Tries more than once, as a broker that is being killed may still be writing. */
  private void delete() {
    for (int attempt = 0; attempt < ATTEMPTS && Files.exists(path); attempt++) {
      org.apache.flink.util.FileUtils.deleteDirectoryQuietly(path.toFile());
    }
  }

  @Override
  public void close() {
    delete();
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException exiting) {
      // The hook is running, and finds nothing left.
    }
  }
}
