package peil.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;

/** I and Q as two channels of a RIFF, RF64 or BW64 file. */
final class WavFile {
  private static final int MAX_CHUNKS = 64;
  private static final int MAX_HEADER_MEBIBYTES = 4;
  private static final int CHUNK_HEADER = 8;
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xfffe;

  /** In SpectraVue's {@code auxi} chunk, after two timestamps. */
  private static final int AUXI_FREQUENCY = 32;

  /** SDR Console writes that chunk as XML in UTF-16. */
  private static final Pattern XML_FREQUENCY = Pattern.compile("RadioCenterFreq=\"(\\d{1,12})\"");

  private final String title;
  private final ByteSource bytes;
  private @Nullable ByteBuffer format;
  private @Nullable Double frequencyHz;
  private long largeSize = -1;

  private record Chunk(String id, long start, long size) {
    long next() {
      return start + size + size % 2;
    }
  }

  private WavFile(String title, ByteSource bytes) {
    this.title = title;
    this.bytes = bytes;
  }

  static boolean matches(ByteSource bytes) throws IOException {
    return new String(bytes.peek(0, 12), ISO_8859_1).matches("(?s)(RIFF|RF64|BW64)....WAVE");
  }

  static Contents read(String title, String name, ByteSource bytes, Consumer<String> warnings)
      throws IOException {
    WavFile wav = new WavFile(title, bytes);
    Chunk data = wav.findData();
    ByteBuffer format = wav.format;
    if (format == null || format.limit() < 16) {
      throw new BadInputException(
          title + " is a WAV file without a whole 'fmt' chunk before its data");
    }
    int channels = Short.toUnsignedInt(format.getShort(2));
    if (channels == 0 || channels % 2 != 0 || channels > 2 * DataLayout.MAX_CHANNELS) {
      throw new BadInputException(
          title
              + " is a WAV file of "
              + channels
              + " channel"
              + (channels == 1 ? "" : "s")
              + ", and I and Q need two");
    }
    long trailing = wav.trailingBytes(data, warnings);
    long rate = Integer.toUnsignedLong(format.getInt(4));
    return new Contents(
        name,
        bytes,
        DataLayout.of(channels / 2, data.start, trailing),
        RecordingHints.ofSamples(
            wav.datatype(format, channels),
            rate == 0 ? null : (Double) (double) rate,
            wav.frequencyHz),
        null);
  }

  private Chunk findData() throws IOException {
    long at = 12;
    for (int count = 0; count < MAX_CHUNKS && at < MAX_HEADER_MEBIBYTES << 20; count++) {
      Chunk chunk =
          chunk(at)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          title + " is a WAV file that is cut short or damaged before its data"));
      if (chunk.id.equals("data")) {
        return largeSize >= 0 && chunk.size == 0xffffffffL
            ? new Chunk(chunk.id, chunk.start, largeSize)
            : chunk;
      }
      take(chunk);
      at = chunk.next();
    }
    throw new BadInputException(
        title
            + " is a WAV file with no data in its first "
            + MAX_CHUNKS
            + " chunks and "
            + MAX_HEADER_MEBIBYTES
            + " MiB");
  }

  private Optional<Chunk> chunk(long at) throws IOException {
    ByteBuffer head = peek(at, CHUNK_HEADER);
    String id = ISO_8859_1.decode(head.slice(0, Math.min(4, head.limit()))).toString();
    return head.limit() == CHUNK_HEADER && id.matches("[\\w][\\w ]{3}")
        ? Optional.of(new Chunk(id, at + CHUNK_HEADER, Integer.toUnsignedLong(head.getInt(4))))
        : Optional.empty();
  }

  private ByteBuffer peek(long at, long count) throws IOException {
    return ByteBuffer.wrap(bytes.peek(at, (int) Math.min(count, 1 << 14)))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private void take(Chunk chunk) throws IOException {
    ByteBuffer body = peek(chunk.start, chunk.size);
    if (chunk.id.equals("fmt ")) {
      format = body;
    } else if (chunk.id.equals("ds64") && body.limit() >= 16) {
      largeSize = body.getLong(8);
    } else if (chunk.id.equals("auxi") && body.limit() >= AUXI_FREQUENCY + 4) {
      String text = UTF_16LE.decode(body.slice()).toString();
      Matcher xml = XML_FREQUENCY.matcher(text);
      double hz =
          xml.find()
              ? Double.parseDouble(xml.group(1))
              : text.contains("<?xml")
                  ? 0
                  : (double) Integer.toUnsignedLong(body.getInt(AUXI_FREQUENCY));
      frequencyHz = hz > 0 ? (Double) hz : null;
    }
  }

  /** The bytes of a value go by the block, since 12 or 14 valid bits lie in 16. */
  private Datatype datatype(ByteBuffer fields, int channels) {
    int tag = Short.toUnsignedInt(fields.getShort(0));
    tag =
        tag == EXTENSIBLE && fields.limit() >= 26 ? Short.toUnsignedInt(fields.getShort(24)) : tag;
    int block = Short.toUnsignedInt(fields.getShort(12));
    int stated = (Short.toUnsignedInt(fields.getShort(14)) + 7) / 8;
    int bits = 8 * (block % channels == 0 ? Math.max(stated, block / channels) : stated);
    if (!(tag == PCM ? bits >= 8 && bits <= 32 : tag == FLOAT && (bits == 32 || bits == 64))) {
      throw new BadInputException(
          title
              + " is a WAV file of format "
              + tag
              + " with "
              + bits
              + " bits; PCM of 8 to 32 bits and floats are read");
    }
    return Datatype.parse(bits == 8 ? "cu8" : (tag == PCM ? "ci" : "cf") + bits + "_le");
  }

  /**
   * A recorder that died leaves a wrong size, and so does one that passed 4 GiB. It counts only if
   * chunks fill the rest.
   */
  private long trailingBytes(Chunk data, Consumer<String> warnings) throws IOException {
    long length = bytes.length();
    if (length < 0) {
      return 0;
    }
    long present = length - data.start;
    long at = data.size <= present ? data.next() : Long.MAX_VALUE;
    for (int count = 0; count < MAX_CHUNKS && at < length; count++) {
      Optional<Chunk> chunk = chunk(at);
      at = chunk.map(Chunk::next).orElse(Long.MAX_VALUE);
      if (chunk.isPresent() && chunk.get().id.equals("auxi")) {
        take(chunk.get());
      }
    }
    if (at == length || at == length + 1) {
      return present - data.size;
    }
    warnings.accept(
        title
            + " states "
            + data.size
            + " bytes of samples and has "
            + present
            + ", as when a recorder dies; all are read");
    return 0;
  }
}
