package peil.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import peil.input.BadInputException;
import peil.input.TextFile;

/** A SigMF archive: a tar file with one recording's pair in it. It is read in place. */
record SigmfArchive(SigmfMeta meta, DataFile data) {
  private static final int MAX_ENTRIES = 10_000;

  static SigmfArchive open(Path file) {
    Map<String, DataFile> entries = new TreeMap<>();
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
        TarArchiveInputStream tar = new TarArchiveInputStream(bytes, UTF_8.name())) {
      int count = 0;
      for (TarArchiveEntry entry = tar.getNextEntry();
          entry != null && count++ < MAX_ENTRIES;
          entry = tar.getNextEntry()) {
        // macOS adds a "._" file beside each.
        if (entry.isFile() && !entry.isSparse() && !entry.getName().matches("(.*/)?\\._[^/]*")) {
          entries.put(entry.getName(), new DataFile(file, tar.getBytesRead(), entry.getSize()));
        }
      }
    } catch (FileSystemException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          file + " is cut short, or is no SigMF archive (a plain tar file): " + e.getMessage(), e);
    }
    List<String> metas =
        entries.keySet().stream().filter(name -> name.endsWith(SigmfMeta.META)).toList();
    if (metas.size() != 1) {
      throw new BadInputException(
          file
              + " holds "
              + metas.size()
              + " recordings"
              + (metas.isEmpty() ? "" : "; unpack it with tar, and give one .sigmf-meta file"));
    }
    String name = metas.get(0);
    SigmfMeta meta =
        new SigmfMeta(file + ": " + name, text(file, Objects.requireNonNull(entries.get(name))));
    String wanted =
        meta.dataset()
            .map(dataset -> name.substring(0, name.lastIndexOf('/') + 1) + dataset)
            .orElse(name.substring(0, name.length() - SigmfMeta.META.length()) + SigmfMeta.DATA);
    DataFile data = entries.get(wanted);
    if (data == null) {
      throw new BadInputException(file + " holds " + name + ", but not " + wanted);
    }
    return new SigmfArchive(meta, data);
  }

  private static String text(Path file, DataFile entry) {
    if (entry.length() > SigmfMeta.MAX_MEBIBYTES << 20) {
      throw new BadInputException(
          file + ": its metadata is larger than the limit of " + SigmfMeta.MAX_MEBIBYTES + " MiB");
    }
    try (InputStream in = entry.open(0)) {
      return TextFile.decode(in.readNBytes((int) entry.length()));
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }
}
