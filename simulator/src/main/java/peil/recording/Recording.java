package peil.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.source.FrameSource;

/**
 * A file of IQ samples, with all that is needed to cut it into frames.
 *
 * @param name the stream id of its frames
 * @param link the link of the first frame, a subframe 0
 * @param startSample where that frame begins
 * @param samples how many whole samples the file holds
 */
public record Recording(
    String name, Path data, Datatype datatype, Link link, long startSample, long samples) {
  private static final int MAX_NAME_CHARACTERS = 64;

  /**
   * Opens a SigMF pair by either name, or a raw file. The hints override the metadata.
   *
   * @throws BadInputException if something is missing or does not fit, naming the flag that helps
   */
  public static Recording open(Path file, RecordingHints given) {
    Path meta = SigmfMeta.sibling(file, SigmfMeta.META);
    String fileName = String.valueOf(file.getFileName());
    if (fileName.endsWith(".sigmf")) {
      throw new BadInputException(
          file + " is a SigMF archive; unpack it with tar, and give the .sigmf-meta file");
    }
    boolean sigmf =
        fileName.endsWith(SigmfMeta.META)
            || (Files.exists(meta) && (fileName.endsWith(SigmfMeta.DATA) || !Files.exists(file)));
    RecordingHints hints = sigmf ? SigmfMeta.complete(meta, given) : given;
    Path data = sigmf ? SigmfMeta.sibling(file, SigmfMeta.DATA) : file;
    long bytes = size(data);

    Datatype datatype = required(hints.datatype(), file, "datatype", "--datatype, such as cf32_le");
    Bandwidth bandwidth =
        bandwidth(
            required(hints.sampleRateHz(), file, "sample rate", "--sample-rate"),
            hints.bandwidth(),
            file);
    int cellId = required(hints.cellId(), file, "cell id", "--cell-id");
    long start =
        required(
            hints.startSample(),
            file,
            "frame timing",
            "--start, the sample at which a subframe 0 begins");
    long samples = bytes / datatype.bytesPerSample();
    if (start < 0 || samples - start < bandwidth.samplesPerFrame()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s has %d samples, so no frame of %d starts at sample %d",
              data,
              samples,
              bandwidth.samplesPerFrame(),
              start));
    }
    try {
      Link link =
          new Link(
              bandwidth,
              Objects.requireNonNullElse(hints.modulation(), Modulation.QAM16),
              cellId,
              0);
      return new Recording(name(file), data, datatype, link, start, samples);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** How many whole frames it holds. */
  public long frames() {
    return (samples - startSample) / link.bandwidth().samplesPerFrame();
  }

  /** The samples after the last whole frame. */
  public long leftoverSamples() {
    return (samples - startSample) % link.bandwidth().samplesPerFrame();
  }

  /** Starts to read the frames, with the sent symbols from a symbol file if there is one. */
  public FrameSource read(@Nullable Path reference) {
    return new RecordingReader(this, reference);
  }

  static long size(Path file) {
    try {
      long size = Files.size(file);
      if (!Files.isRegularFile(file)) {
        throw new BadInputException("cannot read " + file + ": it is not a regular file");
      }
      return size;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  private static String name(Path file) {
    String stem = SigmfMeta.stem(file).replaceFirst("(?<=.)\\.(c[fiu]\\d+|bin|dat|iq|raw)$", "");
    int[] characters = stem.codePoints().limit(MAX_NAME_CHARACTERS).toArray();
    return characters.length == 0 ? "recording" : new String(characters, 0, characters.length);
  }

  private static <T> T required(@Nullable T value, Path file, String what, String flag) {
    if (value == null) {
      throw new BadInputException(file + " does not state its " + what + "; give " + flag);
    }
    return value;
  }

  private static Bandwidth bandwidth(double sampleRateHz, @Nullable Bandwidth given, Path file) {
    for (Bandwidth bandwidth : Bandwidth.values()) {
      if (Math.abs(bandwidth.sampleRateHz() - sampleRateHz) < 0.5
          && (given == null || given == bandwidth)) {
        return bandwidth;
      }
    }
    throw new BadInputException(
        String.format(
            Locale.ROOT,
            "%s is sampled at %s Msps, but %s; resample it, or correct --sample-rate or --prb",
            file,
            (float) (sampleRateHz / 1e6),
            given == null
                ? "LTE rates are 1.92, 3.84, 7.68, 15.36, 23.04 and 30.72 Msps"
                : given.prb() + " PRB takes " + given.sampleRateHz() / 1e6 + " Msps"));
  }
}
