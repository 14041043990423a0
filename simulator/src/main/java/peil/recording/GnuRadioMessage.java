package peil.recording;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import peil.input.BadInputException;

/**
 * One message of a ZeroMQ sink. With "Pass Tags", a header comes before the samples, and then the
 * stream's tags.
 *
 * @param offset how many samples the sink had before these, or −1 without a header
 */
record GnuRadioMessage(long offset, ByteBuffer samples) {
  private static final int HEADER_BYTES = 19;
  private static final short MAGIC = 0x5ff0;

  /** By the kind of a uniform vector, the bytes of an element. */
  private static final int[] ELEMENT_BYTES = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16};

  static GnuRadioMessage read(String sender, byte[] bytes, int bytesPerSample) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long offset = -1;
    // Samples may begin with the magic number by chance, but hardly go on as a header does.
    if (bytes.length >= HEADER_BYTES
        && in.getShort(0) == MAGIC
        && in.get(2) == 1
        && in.getLong(3) >>> 52 == 0
        && in.getLong(11) >>> 24 == 0) {
      offset = in.getLong(3);
      long tags = in.getLong(11);
      try {
        in.position(HEADER_BYTES).order(ByteOrder.BIG_ENDIAN);
        for (; tags > 0; tags--) {
          skip(in, Long.BYTES);
          // Its key, its value and its source.
          skipValues(in, 3);
        }
      } catch (BufferUnderflowException | IllegalArgumentException e) {
        throw new BadInputException(
            sender + " sends tags that cannot be read; turn the sink's Pass Tags off", e);
      }
    }
    if (in.remaining() % bytesPerSample != 0) {
      throw new BadInputException(
          sender
              + " sent "
              + in.remaining()
              + " bytes, which are no whole samples of "
              + bytesPerSample
              + "; check --datatype");
    }
    return new GnuRadioMessage(offset, in.slice());
  }

  /**
   * Of GNU Radio's polymorphic type, which begin with their kind. Those within others only add to
   * the count.
   */
  private static void skipValues(ByteBuffer in, long values) {
    for (long left = values; left > 0; left--) {
      switch (in.get()) {
        case 0, 1, 6 -> {} // True, false and nil.
        case 2 -> skip(in, Short.toUnsignedInt(in.getShort())); // A symbol.
        case 3 -> skip(in, Integer.BYTES);
        case 4, 11, 13 -> skip(in, Long.BYTES);
        case 5 -> skip(in, 2 * Double.BYTES);
        case 7, 9 -> left += 2; // A pair, or a dictionary's.
        case 8, 12 -> left += Integer.toUnsignedLong(in.getInt()); // A vector or a tuple.
        case 10 -> {
          int bytes = ELEMENT_BYTES[Math.min(in.get() & 0x7f, ELEMENT_BYTES.length - 1)];
          long count = Integer.toUnsignedLong(in.getInt());
          skip(in, Byte.toUnsignedInt(in.get()) + count * bytes);
        }
        default -> throw new IllegalArgumentException("an unknown kind of value");
      }
    }
  }

  private static void skip(ByteBuffer in, long bytes) {
    if (bytes > in.remaining()) {
      throw new BufferUnderflowException();
    }
    in.position(in.position() + (int) bytes);
  }
}
