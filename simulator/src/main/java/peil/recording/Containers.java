package peil.recording;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import peil.input.BadInputException;
import peil.input.TextFile;

/** Finds the samples in a file, by what its first bytes say that it is. */
final class Containers {
  private static final int HEAD_BYTES = 512;

  private final String title;
  private final RecordingHints given;
  private final Consumer<String> warnings;

  /** {@code title} stands for the file in messages. */
  Containers(String title, RecordingHints given, Consumer<String> warnings) {
    this.title = title;
    this.given = given;
    this.warnings = warnings;
  }

  /** A SigMF pair by either name or by their stem, or any other file. */
  Contents open(Path file) throws IOException {
    String name = String.valueOf(file.getFileName());
    String unpacked = Compression.withoutEnding(name);
    Path metaFile = SigmfMeta.sibling(file.resolveSibling(unpacked), SigmfMeta.META);
    boolean pair =
        name.endsWith(SigmfMeta.META)
            || (Files.exists(metaFile)
                && (unpacked.endsWith(SigmfMeta.DATA)
                    || (!Files.exists(file) && !name.endsWith(".sigmf"))));
    if (!pair) {
      ByteSource bytes = DataFile.of(file);
      return bytes.once() ? openPipe(name, bytes) : open(name, bytes);
    }
    SigmfMeta meta =
        new SigmfMeta(metaFile.toString(), TextFile.read(metaFile, SigmfMeta.MAX_MEBIBYTES));
    RecordingHints stated = meta.complete(given, warnings);
    DataLayout layout = meta.layout(warnings);
    Path data =
        meta.dataset()
            .map(metaFile::resolveSibling)
            .map(Compression::orCompressed)
            .orElse(
                name.equals(unpacked)
                    ? Compression.orCompressed(SigmfMeta.sibling(file, SigmfMeta.DATA))
                    : file);
    if (!Files.exists(data)) {
      // What is wrong with the metadata is said before a missing data file is.
      meta.refuseIfAlone();
      Recording.check(title, layout, stated);
    }
    String dataName = String.valueOf(data.getFileName());
    ByteSource bytes = DataFile.of(data);
    return new Contents(
        name,
        Compression.withoutEnding(dataName).equals(dataName) ? bytes : unpack(dataName, bytes),
        layout,
        stated,
        meta,
        data);
  }

  /** If the user has described its samples, a pipe is left alone until they are read. */
  @SuppressWarnings("SystemConsoleNull") // From JDK 22 on, a terminal is waited on like a pipe.
  Contents openPipe(String name, ByteSource pipe) throws IOException {
    if (!given.describesSamples()) {
      // No one types samples.
      return name.isEmpty() && System.console() != null
          ? new Contents(name, pipe, DataLayout.RAW, RecordingHints.NONE, null)
          : open(name, pipe);
    }
    return new Contents(
        name,
        new Pipe(
            () -> {
              Contents found = open(name, pipe);
              InputStream in = found.bytes().open();
              IOUtils.skip(in, given.skipBytes() == null ? found.layout().headerBytes() : 0);
              return in;
            }),
        DataLayout.RAW,
        RecordingHints.NONE,
        null);
  }

  private Contents open(String name, ByteSource packed) throws IOException {
    if (packed instanceof DataFile file && Archive.isZip(file.peek(0, 4))) {
      return open(Archive.ofZip(title, file.path(), warnings));
    }
    ByteSource bytes = unpack(name, packed);
    String inner = Compression.withoutEnding(name);
    byte[] head = bytes.peek(0, HEAD_BYTES);
    boolean tar = inner.endsWith(".sigmf") || Archive.isTar(head);
    if (Archive.isZip(head) || (tar && bytes.once())) {
      throw new BadInputException(
          title
              + " holds an archive, which cannot be read from a pipe or from within another; unpack"
              + " it first");
    }
    return tar ? open(Archive.ofTar(title, bytes)) : samples(inner, bytes);
  }

  private ByteSource unpack(String name, ByteSource bytes) throws IOException {
    return Compression.of(name, bytes)
        .map(compression -> UnpackedStream.of(title, bytes, compression, warnings))
        .orElse(bytes);
  }

  private Contents samples(String name, ByteSource bytes) throws IOException {
    Contents raw = new Contents(name, bytes, DataLayout.RAW, RecordingHints.NONE, null);
    if (Compression.of("", bytes).isPresent() && !bytes.once()) {
      throw new BadInputException(title + " is compressed twice; unpack it once");
    }
    try {
      return WavFile.matches(bytes)
          ? WavFile.read(title, name, bytes, warnings)
          : SdriqFile.matches(name, bytes) ? SdriqFile.read(title, name, bytes, warnings) : raw;
    } catch (BadInputException e) {
      if (!given.describesSamples()) {
        throw e;
      }
      warnings.accept(e.getMessage() + "; it is read as raw samples");
      return raw;
    }
  }

  private Contents open(Archive archive) throws IOException {
    List<String> metas =
        archive.files().keySet().stream().filter(name -> name.endsWith(SigmfMeta.META)).toList();
    List<String> others =
        archive.files().keySet().stream()
            .filter(
                name ->
                    !name.matches("(?is).*(\\.(txt|md|json|xml|png|jpe?g|pdf)|readme|licen[cs]e)"))
            .toList();
    if (metas.isEmpty() && others.size() == 1) {
      String name = others.get(0);
      return samples(
          name.substring(name.lastIndexOf('/') + 1),
          Objects.requireNonNull(archive.files().get(name)));
    }
    if (metas.size() != 1) {
      int count = metas.isEmpty() ? others.size() : metas.size();
      throw new BadInputException(
          title
              + " holds "
              + count
              + " recordings"
              + (count == 0
                  ? ""
                  : "; unpack it, and give one "
                      + (metas.isEmpty() ? "" : ".sigmf-meta ")
                      + "file"));
    }
    String name = metas.get(0);
    SigmfMeta meta =
        new SigmfMeta(title + ": " + name, text(Objects.requireNonNull(archive.files().get(name))));
    String wanted =
        meta.dataset()
            .map(dataset -> name.substring(0, name.lastIndexOf('/') + 1) + dataset)
            .orElse(name.substring(0, name.length() - SigmfMeta.META.length()) + SigmfMeta.DATA);
    ByteSource data = archive.files().get(wanted);
    if (data == null) {
      meta.refuseIfAlone();
      throw new BadInputException(title + " holds " + name + ", but not " + wanted);
    }
    return new Contents(name, data, meta.layout(warnings), meta.complete(given, warnings), meta);
  }

  private String text(ByteSource entry) throws IOException {
    int most = SigmfMeta.MAX_MEBIBYTES << 20;
    try (InputStream in = entry.open()) {
      byte[] bytes =
          entry.length() > most
              ? null
              : in.readNBytes(entry.length() < 0 ? most : (int) entry.length());
      if (bytes == null || (entry.length() < 0 && in.read() >= 0)) {
        throw new BadInputException(
            title
                + ": its metadata is larger than the limit of "
                + SigmfMeta.MAX_MEBIBYTES
                + " MiB");
      }
      return TextFile.decode(bytes);
    }
  }
}
