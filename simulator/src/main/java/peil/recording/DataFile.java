package peil.recording;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;

/**
 * The bytes of a recording: a file, a part of one, or a pipe.
 *
 * @param path null for standard input
 * @param length −1 for a pipe, which can be read only once
 */
record DataFile(@Nullable Path path, long offset, long length) {
  static final DataFile STANDARD_INPUT = new DataFile(null, 0, -1);

  static DataFile of(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw new BadInputException("cannot read " + file + ": it is a folder");
      }
      long size = Files.size(file);
      return new DataFile(file, 0, Files.isRegularFile(file) ? size : -1);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  boolean pipe() {
    return length < 0;
  }

  /** A pipe is read ahead by up to this many bytes. */
  InputStream open(long readAheadBytes) {
    if (path == null) {
      return new ReadAhead(System.in, readAheadBytes);
    }
    try {
      return pipe()
          ? new ReadAhead(new FileInputStream(path.toFile()), readAheadBytes)
          : new BufferedInputStream(
              Channels.newInputStream(FileChannel.open(path).position(offset)), 1 << 16);
    } catch (IOException e) {
      throw BadInputException.cannot("read", path, e);
    }
  }
}
