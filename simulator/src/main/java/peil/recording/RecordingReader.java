package peil.recording;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.message.Frame;
import peil.message.Samples;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.source.FrameSource;

/** Cuts a recording into frames, holding one in memory at a time. */
final class RecordingReader implements FrameSource {
  private final Recording recording;
  private final InputStream data;
  private final @Nullable InputStream reference;
  private final byte[] bytes;
  private final ComplexVector samples;
  private long index;

  RecordingReader(Recording recording, @Nullable Path referenceFile) {
    this.recording = recording;
    samples = new ComplexVector(recording.link().bandwidth().samplesPerFrame());
    bytes = new byte[samples.length() * recording.datatype().bytesPerSample()];
    if (referenceFile != null) {
      check(referenceFile, recording);
    }
    data = open(recording.data(), recording.startSample() * recording.datatype().bytesPerSample());
    reference = referenceFile == null ? null : open(referenceFile, 0);
  }

  private static InputStream open(Path file, long position) {
    try {
      return Channels.newInputStream(FileChannel.open(file).position(position));
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  /** A symbol file for another link would give an SER that means nothing, so it is refused. */
  private static void check(Path file, Recording recording) {
    int perFrame = recording.link().bandwidth().dataElements();
    long size = Recording.size(file);
    if (size != recording.frames() * perFrame) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s has %d symbols, but the recording's %d frames of %d PRB carry %d",
              file,
              size,
              recording.frames(),
              recording.link().bandwidth().prb(),
              recording.frames() * perFrame));
    }
    Modulation modulation = recording.link().modulation();
    try (InputStream in = open(file, 0)) {
      for (long at = 0; at < size; at += perFrame) {
        int invalid = modulation.firstInvalid(in.readNBytes(perFrame));
        if (invalid >= 0) {
          throw new BadInputException(
              file
                  + ": byte "
                  + (at + invalid)
                  + " is no "
                  + modulation.label()
                  + " symbol; check --modulation");
        }
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  @Override
  public @Nullable Frame next() throws IOException {
    if (index == recording.frames()) {
      return null;
    }
    if (data.readNBytes(bytes, 0, bytes.length) < bytes.length) {
      throw new EOFException(recording.data() + " became shorter while it was read");
    }
    recording.datatype().decode(bytes, samples);
    Link link = recording.link().after(index);
    byte[] sent = reference == null ? null : reference.readNBytes(link.bandwidth().dataElements());
    Samples encoded =
        recording.datatype().fitsInt16() ? Samples.int16(samples) : Samples.float32(samples);
    index++;
    return new Frame(
        recording.name(),
        index - 1,
        0,
        link,
        encoded,
        sent,
        sent != null,
        index == recording.frames());
  }

  @Override
  public void close() throws IOException {
    data.close();
    if (reference != null) {
      reference.close();
    }
  }
}
