package peil.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import peil.input.BadInputException;

/**
 * SDRangel's format. Its header has the sample rate in 4 bytes, the frequency and the time in 8
 * each, and then in 4 each the bits of a value, nothing, and a CRC-32 of all that.
 */
final class SdriqFile {
  private static final int HEADER_BYTES = 32;

  private SdriqFile() {}

  static boolean matches(String name, ByteSource bytes) throws IOException {
    return name.toLowerCase(Locale.ROOT).endsWith(".sdriq") || intact(header(bytes));
  }

  private static ByteBuffer header(ByteSource bytes) throws IOException {
    return ByteBuffer.wrap(bytes.peek(0, HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static boolean intact(ByteBuffer header) {
    CRC32 crc = new CRC32();
    crc.update(header.slice(0, Math.min(header.limit(), HEADER_BYTES - 4)));
    return header.limit() == HEADER_BYTES
        && (int) crc.getValue() == header.getInt(HEADER_BYTES - 4);
  }

  static Contents read(String title, String name, ByteSource bytes, Consumer<String> warnings)
      throws IOException {
    ByteBuffer header = header(bytes);
    int bits = header.limit() == HEADER_BYTES ? header.getInt(20) : 0;
    if (bits != 16 && bits != 24) {
      throw new BadInputException(
          title + " has no header of SDRangel 4.2.1 or later, with 16 or 24 bits");
    }
    if (!intact(header)) {
      warnings.accept("the header of " + title + " fails its CRC, so its sample rate may be wrong");
    }
    long hz = header.getLong(4);
    return new Contents(
        name,
        bytes,
        DataLayout.of(1, HEADER_BYTES, 0),
        RecordingHints.ofSamples(
            Datatype.parse(bits == 16 ? "ci16_le" : "ci32_le").filling(bits),
            (double) Integer.toUnsignedLong(header.getInt(0)),
            hz > 0 ? (Double) (double) hz : null),
        null);
  }
}
