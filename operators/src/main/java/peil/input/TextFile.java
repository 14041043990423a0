package peil.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the small text files that people write, in UTF-8 or UTF-16. */
public final class TextFile {
  private TextFile() {}

  /** The text, without a byte-order mark. Bytes that are not valid become U+FFFD. */
  public static String read(Path file, int maxMebibytes) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((maxMebibytes << 20) + 1);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
    if (bytes.length > maxMebibytes << 20) {
      throw new BadInputException(file + " is larger than the limit of " + maxMebibytes + " MiB");
    }
    return decode(bytes);
  }

  /** As {@link #read}, from bytes. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, charset(bytes));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** These files start with a byte-order mark or with ASCII, whose high byte in UTF-16 is zero. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff)) {
      return StandardCharsets.UTF_16BE;
    }
    if (bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe)) {
      return StandardCharsets.UTF_16LE;
    }
    return UTF_8;
  }
}
