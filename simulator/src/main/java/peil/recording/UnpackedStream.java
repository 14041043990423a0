package peil.recording;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.commons.io.input.BoundedInputStream;
import peil.input.BadInputException;

/**
 * What a decompressor gives, up to a limit. If it fails on the way, as when the recorder died, the
 * bytes end there with a warning.
 */
final class UnpackedStream extends InputStream {
  /** Samples shrink to a tenth at best. */
  static final int MAX_RATIO = 200;

  /** Silence shrinks further, so this much is taken at any ratio. */
  static final int FREE_MEBIBYTES = 64;

  private final String name;
  private final InputStream in;
  private final LongSupplier packedBytes;
  private final Consumer<String> warnings;
  private long bytes;
  private boolean ended;

  UnpackedStream(String name, InputStream in, LongSupplier packedBytes, Consumer<String> warnings) {
    this.name = name;
    this.in = in;
    this.packedBytes = packedBytes;
    this.warnings = warnings;
  }

  static ByteSource of(
      String name, ByteSource packed, Compression compression, Consumer<String> warnings) {
    ByteSource unpacked =
        () -> {
          InputStream bytes = packed.open();
          BoundedInputStream counted = BoundedInputStream.builder().setInputStream(bytes).get();
          try {
            return new UnpackedStream(
                name, compression.unpack(counted), counted::getCount, warnings);
          } catch (IOException e) {
            bytes.close();
            throw refusal(name, e);
          }
        };
    return packed.once() ? new Pipe(unpacked) : unpacked;
  }

  private static BadInputException refusal(String name, Exception e) {
    return new BadInputException(name + " cannot be unpacked: " + cause(e), e);
  }

  private static String cause(Exception e) {
    return e instanceof EOFException || e.getMessage() == null ? "it is cut short" : e.getMessage();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int at, int length) {
    int count;
    try {
      count = ended ? -1 : in.read(target, at, length);
    } catch (IOException | RuntimeException e) {
      if (bytes == 0) {
        throw refusal(name, e);
      }
      warnings.accept(name + " is damaged, and was read as far as it unpacks: " + cause(e));
      count = -1;
    }
    ended = count < 0;
    bytes += Math.max(0, count);
    if (bytes > ((long) FREE_MEBIBYTES << 20) + MAX_RATIO * packedBytes.getAsLong()) {
      throw new BadInputException(
          name
              + " unpacks to more than "
              + MAX_RATIO
              + " times its size, which samples do not; if it is meant to, unpack it first");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
