package peil.recording;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import peil.input.BadInputException;

/** An output file that replaces what was there only once it is whole. */
public final class PendingFile implements Closeable {
  private final Path target;
  private final Path written;
  private final OutputStream out;

  /** Starts the file, or throws a {@link BadInputException} if it cannot be written. */
  public PendingFile(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw new FileSystemException(file.toString(), null, "it is a folder");
      }
      // A device or a pipe must be written in place, and a link must stay a link.
      boolean inPlace = Files.exists(file) && !Files.isRegularFile(file);
      target = Files.isRegularFile(file) ? file.toRealPath() : file;
      written = inPlace ? target : target.resolveSibling(".peil-" + UUID.randomUUID() + ".part");
      out = new BufferedOutputStream(Files.newOutputStream(written), 1 << 16);
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
    if (!written.equals(target)) {
      written.toFile().deleteOnExit();
    }
  }

  public void write(byte[] bytes) throws IOException {
    out.write(bytes);
  }

  /** Puts the file in its place. */
  public void commit() throws IOException {
    out.close();
    if (!written.equals(target)) {
      Files.move(written, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Discards the file, unless it was committed. */
  @Override
  public void close() throws IOException {
    try {
      out.close();
    } finally {
      if (!written.equals(target)) {
        Files.deleteIfExists(written);
      }
    }
  }
}
