package peil.recording;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import peil.input.BadInputException;

/** A regular file, or a part of one. */
record DataFile(Path path, long offset, long length) implements ByteSource {
  /** A file's bytes, or a named pipe's. */
  static ByteSource of(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw new BadInputException("cannot read " + file + ": it is a folder");
      }
      long size = Files.size(file);
      return Files.isRegularFile(file)
          ? new DataFile(file, 0, size)
          : new Pipe(() -> new FileInputStream(file.toFile()));
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  @Override
  public InputStream open() {
    try {
      return new BufferedInputStream(
          Channels.newInputStream(FileChannel.open(path).position(offset)), 1 << 16);
    } catch (IOException e) {
      throw BadInputException.cannot("read", path, e);
    }
  }

  @Override
  public byte[] peek(long from, int count) throws IOException {
    try (InputStream in = slice(Math.min(from, length), count).open()) {
      return in.readNBytes((int) Math.max(0, Math.min(count, length - from)));
    }
  }

  @Override
  public ByteSource slice(long from, long count) {
    return new DataFile(path, offset + from, count);
  }
}
