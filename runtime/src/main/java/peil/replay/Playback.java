package peil.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import peil.cell.Cell;
import peil.cell.CellFollower;
import peil.channel.Air;
import peil.channel.Seeds;
import peil.frontend.FrontEnd;
import peil.input.BadInputException;
import peil.message.Frame;
import peil.message.Samples;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.recording.Recording;
import peil.recording.Reference;
import peil.recording.SampleReader;
import peil.sampling.FrameCutter;
import peil.sampling.SteadyCutter;
import peil.source.FrameSource;

/** A recording as frames, once or again and again. It holds a few frames' samples at a time. */
public final class Playback implements FrameSource {
  /**
   * How to play.
   *
   * @param passes how many times; {@link Long#MAX_VALUE} until stopped
   * @param liveCell whether a cell whose timing is stated is a real one, with empty elements
   * @param addedNoiseDb white noise to add after tracking, against the power of the first frame's
   *     pilots
   */
  public record Settings(
      @Nullable Path reference, long passes, boolean liveCell, OptionalDouble addedNoiseDb) {
    public static final Settings ONCE = new Settings(null, 1, false, OptionalDouble.empty());
  }

  private final Recording recording;
  private final Settings settings;
  private Tuning tuning;
  private final ComplexVector samples;
  private final UniformRandomProvider noise = Seeds.random(1, "added-noise");
  private SampleReader reader;
  private FrameCutter cutter;
  private @Nullable Reference reference;
  private @Nullable Frame ahead;
  private double noisePower = Double.NaN;
  private long passes = 1;
  private long passStart;
  private long index;
  private long handedOut;
  private long endIndex;
  private boolean ended;

  /** Finds the cell unless it is stated, or throws a {@link BadInputException}. */
  public Playback(Recording recording, Settings settings) throws IOException {
    this.recording = recording;
    this.settings = settings;
    if (recording.pipe() && settings.passes() > 1) {
      throw new BadInputException(
          "--loop needs a file, and " + recording + " can be read only once");
    }

    reader = recording.read();
    try {
      CellFollower follower = new CellFollower(reader, recording.sampleRateHz());
      tuning =
          Tuning.stated(recording)
              ? Tuning.asStated(recording, settings.liveCell())
              : Tuning.search(recording, follower, settings.reference() != null);
      cutter = startPass(follower);
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
    samples = new ComplexVector(tuning.link().bandwidth().samplesPerFrame());
  }

  private FrameCutter startPass(CellFollower follower) {
    reference =
        settings.reference() == null
            ? null
            : new Reference(settings.reference(), tuning.link(), Tuning.frames(recording));
    if (reference != null && reference.partLoaded()) {
      tuning = new Tuning(tuning.link().with(Load.UNKNOWN), tuning.cell(), tuning.others());
    }
    Cell cell = tuning.cell();
    if (cell == null) {
      return new SteadyCutter(
          reader,
          recording.sampleRateHz(),
          tuning.link().bandwidth(),
          (double) Objects.requireNonNull(recording.hints().startSample()));
    }
    follower.follow(cell, tuning.link());
    return follower;
  }

  public Tuning tuning() {
    return tuning;
  }

  /** One frame is read ahead, so that the last can be marked. */
  @Override
  public @Nullable Frame next() throws IOException {
    Frame frame = index == 0 ? cut() : ahead;
    if (frame == null) {
      ended = true;
      return null;
    }
    ahead = cut();
    handedOut++;
    endIndex = frame.index() + 1;
    return ahead != null
        ? frame
        : new Frame(
            frame.stream(),
            frame.index(),
            0,
            frame.link(),
            frame.samples(),
            frame.sentSymbols(),
            frame.trainable(),
            true);
  }

  private @Nullable Frame cut() throws IOException {
    OptionalInt subframe = cutter.cut(samples);
    if (subframe.isEmpty() && passes++ < settings.passes() && index > passStart) {
      close();
      reader = recording.read();
      cutter = startPass(new CellFollower(reader, recording.sampleRateHz()));
      passStart = index + Math.floorMod(-index, Link.SUBFRAMES);
      subframe = cutter.cut(samples);
    }
    if (subframe.isEmpty()) {
      return null;
    }
    // An index is skipped where need be, so that its last digit is always the subframe number.
    index += Math.floorMod(subframe.getAsInt() - index, Link.SUBFRAMES);
    settings.addedNoiseDb().ifPresent(this::addNoise);
    byte[] sent = reference == null ? null : reference.of(index - passStart);
    boolean compact = tuning.cell() != null || recording.fitsInt16();
    // A later pass is scored on symbols that the first has shown, so a loop trains on none.
    return new Frame(
        recording.name(),
        index++,
        0,
        tuning.link().after(subframe.getAsInt()),
        (compact ? Samples.int16(samples) : Samples.float32(samples))
            .withRemovedHz(cutter.removedHz()),
        sent,
        sent != null && settings.passes() == 1,
        false);
  }

  private void addNoise(double db) {
    if (Double.isNaN(noisePower)) {
      double gain = new FrontEnd().observe(samples, tuning.link()).gain();
      noisePower = Math.pow(10, db / 10) / (gain * gain);
    }
    Air.addNoise(samples, noisePower, noise);
  }

  /** Whether every frame was asked for, and {@code sent} of them were all. */
  public boolean playedOut(long sent) {
    return ended && sent == handedOut;
  }

  /** One more than the index of the last frame. */
  public long endIndex() {
    return endIndex;
  }

  /** What the user should know about the recording, once it has been played. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (cutter.leftoverSamples() > 0) {
      warnings.add(
          "the recording ends in a partial frame of " + cutter.leftoverSamples() + " samples");
    }
    if (reader.checksumFails()) {
      warnings.add(
          "the samples do not match the checksum in core:sha512, so the file is damaged or was"
              + " changed");
    }
    if (cutter instanceof CellFollower follower && follower.losses() > 0) {
      warnings.add(
          "the cell was lost "
              + follower.losses()
              + " time"
              + (follower.losses() == 1 ? "" : "s")
              + ", and searched for again; the frames between are left out");
    }
    if (cutter instanceof CellFollower follower && follower.blankedValues() > 0) {
      warnings.add(
          follower.blankedValues() + " values were NaN, infinite or huge, and were read as zero");
    }
    return warnings;
  }

  @Override
  public void close() throws IOException {
    reader.close();
    if (reference != null) {
      reference.close();
    }
  }
}
