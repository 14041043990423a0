package peil.adaptation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import peil.model.Binary;
import peil.model.Model;
import peil.model.ModelCodec;

/** All that an {@link AdaptationPolicy} remembers about one stream. */
public final class StreamState {

  /** Begins a state of version 2. Version 1 begins with a length, and has no site schedule. */
  private static final int VERSION_2 = -2;

  Model model;

  /** The model that the user last chose for the stream; null for the policy's own. */
  @Nullable Model chosen;

  /** Whether {@link #model} has learned weights or a learned site profile. */
  boolean tuned;

  DriftDetector detector = new DriftDetector();
  long lastIndex = -1;

  /** The log of the pilots' usual noise; NaN before the first frame. */
  double usualNoise = Double.NaN;

  /** The windows that may still fail before training stops; 0 when it has stopped. */
  int patience;

  @Nullable CandidateModel candidate;
  List<byte[]> open = new ArrayList<>();

  /** The full window that is being trained on; empty if there is none. */
  List<byte[]> full = List.of();

  long windows;

  /** Frames left out since the last report of a skipped window. */
  int leftOut;

  long skippedWindows;

  SiteSchedule site = new SiteSchedule();

  /** Whether the site's window was full before that of the weights. */
  boolean siteFirst;

  StreamState(Model model) {
    this.model = model;
  }

  /** The model to decode with. */
  public Model model() {
    return model;
  }

  /** Whether the model is as the user chose it. */
  public boolean chosenByUser() {
    return chosen != null && !tuned;
  }

  /** Whether a survey of its site has ended since the stream began. */
  public boolean surveyed() {
    return site.surveyed;
  }

  /** Whether it holds frames, which are nearly all of its size. */
  public boolean holdsFrames() {
    return !open.isEmpty() || !full.isEmpty() || site.holdsFrames();
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(VERSION_2);
    Binary.writeBytes(ModelCodec.encode(model), out);
    Binary.writeBytes(chosen == null ? null : ModelCodec.encode(chosen), out);
    out.writeBoolean(tuned);
    detector.write(out);
    out.writeLong(lastIndex);
    out.writeDouble(usualNoise);
    out.writeInt(patience);
    out.writeBoolean(candidate != null);
    if (candidate != null) {
      candidate.write(out);
    }
    writeWindow(open, out);
    writeWindow(full, out);
    out.writeLong(windows);
    out.writeInt(leftOut);
    out.writeLong(skippedWindows);
    site.write(out);
    out.writeBoolean(siteFirst);
  }

  static void writeWindow(List<byte[]> window, DataOutput out) throws IOException {
    out.writeInt(window.size());
    for (byte[] example : window) {
      Binary.writeBytes(example, out);
    }
  }

  /** Reads a state of any version so far. */
  public static StreamState read(DataInput in) throws IOException {
    int first = in.readInt();
    if (first < 0 && first != VERSION_2) {
      throw new IOException("a stream's state comes from a later release of peil");
    }
    byte[] model = new byte[first == VERSION_2 ? in.readInt() : first];
    in.readFully(model);
    StreamState state = new StreamState(ModelCodec.decode(model));
    byte[] chosen = Binary.readBytes(in);
    state.chosen = chosen == null ? null : ModelCodec.decode(chosen);
    state.tuned = in.readBoolean();
    state.detector = DriftDetector.read(in);
    state.lastIndex = in.readLong();
    state.usualNoise = in.readDouble();
    state.patience = in.readInt();
    state.candidate = in.readBoolean() ? CandidateModel.read(in) : null;
    state.open = readWindow(in);
    state.full = readWindow(in);
    state.windows = in.readLong();
    state.leftOut = in.readInt();
    state.skippedWindows = in.readLong();
    if (first == VERSION_2) {
      state.site = SiteSchedule.read(in);
      state.siteFirst = in.readBoolean();
    }
    return state;
  }

  static List<byte[]> readWindow(DataInput in) throws IOException {
    List<byte[]> window = new ArrayList<>();
    for (int i = in.readInt(); i > 0; i--) {
      window.add(Objects.requireNonNull(Binary.readBytes(in)));
    }
    return window;
  }
}
