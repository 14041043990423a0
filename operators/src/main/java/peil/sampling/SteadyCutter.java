package peil.sampling;

import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;

/** Cuts frames from a known start at an exact rate. At the link's own rate it only copies. */
public final class SteadyCutter implements FrameCutter {
  private final SampleWindow window;
  private final @Nullable Resampler resampler;
  private final double frameSamples;
  private final double start;
  private long frames;
  private long leftover;

  /** {@code start} is where a subframe 0 begins, in the input's samples. */
  public SteadyCutter(SampleSource source, double sampleRateHz, Bandwidth bandwidth, double start) {
    window = new SampleWindow(source);
    boolean exact = sampleRateHz == bandwidth.sampleRateHz() && start == Math.rint(start);
    resampler =
        exact ? null : new Resampler(sampleRateHz, bandwidth.sampleRateHz(), bandwidth.edgeHz());
    frameSamples = sampleRateHz / 1000;
    this.start = start;
  }

  @Override
  public OptionalInt cut(ComplexVector frame) throws IOException {
    double position = start + frames * frameSamples;
    window.release((long) position - (resampler == null ? 0 : resampler.reach()));
    long end = Math.round(position + frameSamples);
    if (window.reach(end) < end) {
      leftover = Math.max(0, window.reach(end) - Math.round(position));
      return OptionalInt.empty();
    }
    if (resampler == null) {
      window.copy((long) position, frame.length(), frame);
    } else {
      resampler.read(window, position, frameSamples / frame.length(), 0, frame);
    }
    return OptionalInt.of((int) (frames++ % Link.SUBFRAMES));
  }

  @Override
  public long leftoverSamples() {
    return leftover;
  }
}
