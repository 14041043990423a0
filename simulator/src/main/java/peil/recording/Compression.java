package peil.recording;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/** The compressed formats, known by their first bytes. */
enum Compression {
  GZIP("gz", "1f8b08"),
  XZ("xz", "fd377a585a00"),
  ZSTD("zst", "28b52ffd"),
  BZIP2("bz2", "425a68");

  /**
   * What xz may ask for to unpack in, which is enough for its strongest preset. zstd's own limit is
   * 128.
   */
  private static final int MAX_MEBIBYTES = 66;

  private final String ending;
  private final String magic;

  Compression(String ending, String magic) {
    this.ending = ending;
    this.magic = magic;
  }

  /**
   * Samples may begin with the same bytes by chance, so a name without the ending must be borne
   * out.
   */
  static Optional<Compression> of(String name, ByteSource bytes) throws IOException {
    String head = HexFormat.of().formatHex(bytes.peek(0, 8));
    for (Compression each : values()) {
      if (head.startsWith(each.magic)
          && (each.names(name) || bytes.once() || each.unpacks(bytes))) {
        return Optional.of(each);
      }
    }
    return Optional.empty();
  }

  private boolean names(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith("." + ending);
  }

  private boolean unpacks(ByteSource bytes) {
    try (InputStream packed = bytes.open();
        InputStream in = unpack(packed)) {
      return in.read() >= 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** The name of what a file holds. */
  static String withoutEnding(String name) {
    return name.replaceFirst("(?i)(?<=.)\\.(gz|xz|zstd?|bz2|zip)$", "");
  }

  /** A file, or if there is none, one beside it that is the same but compressed. */
  static Path orCompressed(Path file) {
    return Stream.concat(
            Stream.of(file),
            Arrays.stream(values())
                .map(each -> file.resolveSibling(file.getFileName() + "." + each.ending)))
        .filter(Files::exists)
        .findFirst()
        .orElse(file);
  }

  InputStream unpack(InputStream packed) throws IOException {
    return switch (this) {
      case GZIP -> new GzipCompressorInputStream(packed, true);
      case XZ ->
          new XZCompressorInputStream(
              packed,
              true,
              (int) Math.min(MAX_MEBIBYTES << 10, Runtime.getRuntime().maxMemory() >> 11));
      case ZSTD -> new ZstdCompressorInputStream(packed);
      case BZIP2 -> new BZip2CompressorInputStream(packed, true);
    };
  }
}
