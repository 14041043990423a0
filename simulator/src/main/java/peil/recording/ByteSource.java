package peil.recording;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.commons.io.IOUtils;
import peil.sampling.Discontinuity;

/**
 * The bytes of a recording: a file or a part of one, what it unpacks to, a pipe, or a connection.
 */
interface ByteSource {
  long UNKNOWN = -1;

  /** From the first byte. */
  InputStream open() throws IOException;

  default long length() {
    return UNKNOWN;
  }

  /** Whether it can be opened only once. */
  default boolean once() {
    return false;
  }

  /** Some bytes, or fewer at the end. They stay to be read. */
  default byte[] peek(long offset, int count) throws IOException {
    try (InputStream in = open()) {
      return IOUtils.skip(in, offset) < offset ? new byte[0] : in.readNBytes(count);
    }
  }

  /** A part of one that can be opened again. */
  default ByteSource slice(long offset, long length) {
    ByteSource whole = this;
    return new ByteSource() {
      @Override
      public InputStream open() throws IOException {
        InputStream in = whole.open();
        IOUtils.skip(in, offset);
        return in;
      }

      @Override
      public long length() {
        return length;
      }
    };
  }

  /** Makes a stream that waits on another thread end soon. */
  default void cancel() {}

  /** Where a connection puts the discontinuities that it finds while it is read. */
  default Queue<Discontinuity> discontinuities() {
    return new ArrayDeque<>();
  }
}
