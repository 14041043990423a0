package peil.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import peil.input.BadInputException;

/** A tar or a zip file, read in place. */
record Archive(String name, SortedMap<String, ByteSource> files) {
  private static final int MAX_ENTRIES = 10_000;

  static boolean isTar(byte[] head) {
    return TarArchiveInputStream.matches(head, head.length);
  }

  static boolean isZip(byte[] head) {
    return HexFormat.of().formatHex(head).startsWith("504b0304");
  }

  static Archive ofTar(String name, ByteSource bytes) throws IOException {
    Archive archive = new Archive(name, new TreeMap<>());
    try (TarArchiveInputStream tar = new TarArchiveInputStream(bytes.open(), UTF_8.name())) {
      int count = 0;
      for (TarArchiveEntry entry = tar.getNextEntry();
          entry != null && count++ < MAX_ENTRIES;
          entry = tar.getNextEntry()) {
        if (entry.isFile() && !entry.isSparse()) {
          archive.add(entry.getName(), bytes.slice(tar.getBytesRead(), entry.getSize()));
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          name + " is cut short, or is no SigMF archive (a tar file): " + e.getMessage(), e);
    }
    return archive;
  }

  static Archive ofZip(String name, Path file, Consumer<String> warnings) {
    Archive archive = new Archive(name, new TreeMap<>());
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
      zip.stream()
          .limit(MAX_ENTRIES)
          .filter(entry -> !entry.isDirectory())
          .forEach(
              entry ->
                  archive.add(entry.getName(), new Zipped(name, file, entry.getName(), warnings)));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          name + " is cut short, or is no zip file that can be read: " + e.getMessage(), e);
    }
    return archive;
  }

  /** macOS adds a "._" file beside each, and a .DS_Store. */
  private void add(String entry, ByteSource bytes) {
    if (!entry.matches("(?s)(.*/)?\\.(_[^/]*|DS_Store)")) {
      files.put(entry, bytes);
    }
  }

  /** The sizes that a zip file states are not trusted. */
  private record Zipped(String name, Path file, String entry, Consumer<String> warnings)
      implements ByteSource {
    @Override
    public InputStream open() throws IOException {
      ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1);
      try {
        ZipEntry found = Objects.requireNonNull(zip.getEntry(entry));
        long packed = Math.min(found.getCompressedSize(), Files.size(file));
        InputStream checked =
            new CheckedInputStream(zip.getInputStream(found), new CRC32()) {
              @Override
              public int read(byte[] target, int at, int length) throws IOException {
                int count = super.read(target, at, length);
                if (count < 0 && getChecksum().getValue() != found.getCrc()) {
                  throw new ZipException("its checksum is wrong");
                }
                return count;
              }

              @Override
              public void close() throws IOException {
                zip.close();
              }
            };
        return new UnpackedStream(name, checked, () -> packed, warnings);
      } catch (IOException | RuntimeException e) {
        zip.close();
        throw new BadInputException(name + " cannot be unpacked: " + e.getMessage(), e);
      }
    }
  }
}
