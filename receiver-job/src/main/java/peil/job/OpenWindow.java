package peil.job;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import peil.message.Latency;
import peil.message.WindowReport;
import peil.score.Score;

/** The running totals of a stream's current window. This is keyed state. */
final class OpenWindow {
  static final Codec<OpenWindow> CODEC = new Format();

  /** When the window's idle timer is set to go off. */
  long timerMillis;

  long lastSeenMillis;

  private long firstFrame;
  private long lastFrame;
  private long frames;
  private Score labelled = Score.NONE;
  private Score unlabelled = Score.NONE;
  private double cfoSumHz;
  private long modelVersion;
  private float[] latenciesMillis = new float[16];
  private int latencies;

  /** Whether a frame continues this window: later than its last, and in the same block. */
  boolean continuesWith(FrameScore frame, int windowFrames) {
    return frame.index() > lastFrame && frame.index() / windowFrames == firstFrame / windowFrames;
  }

  void add(FrameScore frame) {
    if (frames++ == 0) {
      firstFrame = frame.index();
    }
    lastFrame = frame.index();
    if (frame.labelled()) {
      labelled = labelled.plus(frame.score());
    } else {
      unlabelled = unlabelled.plus(frame.score());
    }
    cfoSumHz += frame.cfoHz();
    modelVersion = frame.modelVersion();
    if (frame.latencyMicros() != FrameScore.NO_LATENCY) {
      addLatency(frame.latencyMicros() / 1000f);
    }
  }

  private void addLatency(float millis) {
    if (latencies == latenciesMillis.length) {
      latenciesMillis = Arrays.copyOf(latenciesMillis, 2 * latencies);
    }
    latenciesMillis[latencies++] = millis;
  }

  WindowReport report(String stream, JobSettings settings) {
    boolean scored = labelled.symbols() > 0;
    return new WindowReport(
        stream,
        settings.receiver().label(),
        false,
        firstFrame,
        lastFrame,
        frames,
        labelled.symbols(),
        labelled.symbolErrors(),
        labelled.bits(),
        labelled.bitErrors(),
        scored ? labelled.ser() : null,
        scored ? labelled.ber() : null,
        (scored ? labelled : unlabelled).evm(),
        cfoSumHz / frames,
        modelVersion,
        latency(),
        settings.job());
  }

  private Latency latency() {
    if (latencies == 0) {
      return Latency.UNKNOWN;
    }
    float[] sorted = Arrays.copyOf(latenciesMillis, latencies);
    Arrays.sort(sorted);
    return new Latency(percentile(sorted, 50), percentile(sorted, 99));
  }

  /** By nearest rank, to the microsecond. */
  private static double percentile(float[] sorted, int percent) {
    return Math.rint(1000.0 * sorted[(percent * sorted.length + 99) / 100 - 1]) / 1000;
  }

  private static final class Format extends Codec<OpenWindow> {
    private static final long serialVersionUID = 1L;

    Format() {
      super("open-window", 1, OpenWindow.class);
    }

    @Override
    void write(OpenWindow window, DataOutput out) throws IOException {
      out.writeLong(window.timerMillis);
      out.writeLong(window.lastSeenMillis);
      out.writeLong(window.firstFrame);
      out.writeLong(window.lastFrame);
      out.writeLong(window.frames);
      Codecs.writeScore(window.labelled, out);
      Codecs.writeScore(window.unlabelled, out);
      out.writeDouble(window.cfoSumHz);
      out.writeLong(window.modelVersion);
      out.writeInt(window.latencies);
      for (int i = 0; i < window.latencies; i++) {
        out.writeFloat(window.latenciesMillis[i]);
      }
    }

    @Override
    OpenWindow read(int version, DataInput in) throws IOException {
      OpenWindow window = new OpenWindow();
      window.timerMillis = in.readLong();
      window.lastSeenMillis = in.readLong();
      window.firstFrame = in.readLong();
      window.lastFrame = in.readLong();
      window.frames = in.readLong();
      window.labelled = Codecs.readScore(in);
      window.unlabelled = Codecs.readScore(in);
      window.cfoSumHz = in.readDouble();
      window.modelVersion = in.readLong();
      for (int i = in.readInt(); i > 0; i--) {
        window.addLatency(in.readFloat());
      }
      return window;
    }
  }
}
