package peil.scenario;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import peil.message.Frame;
import peil.message.Samples;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.sampling.Resampler;
import peil.sampling.SampleWindow;
import peil.source.FrameSource;

/**
 * A stream as a radio samples it, with a clock of its own and from some other moment. The frames
 * keep their number and their labels, but are cut where the radio believes that they begin.
 */
final class SampleClockOffset implements FrameSource {
  private final FrameSource sent;
  private final Deque<Frame> waiting = new ArrayDeque<>();
  private final SampleWindow window = new SampleWindow(this::read);
  private final Resampler resampler;
  private final ComplexVector input;
  private final ComplexVector output;
  private final double step;
  private double position;
  private int used;

  SampleClockOffset(FrameSource sent, Scenario.StreamPlan plan) {
    this.sent = sent;
    Bandwidth bandwidth = plan.link().bandwidth();
    resampler =
        new Resampler(
            bandwidth.sampleRateHz(), bandwidth.sampleRateHz(), bandwidth.edgeHz() + 150e3);
    input = new ComplexVector(bandwidth.samplesPerFrame());
    output = input.copy();
    used = input.length();
    step = 1 / (1 + 1e-6 * plan.radio().clockPpm());
    position = -1e-6 * plan.radio().timingOffsetMicros() * bandwidth.sampleRateHz();
  }

  private int read(ComplexVector samples) throws IOException {
    int filled = 0;
    while (filled < samples.length()) {
      if (used == input.length()) {
        Frame next = sent.next();
        if (next == null) {
          break;
        }
        waiting.add(next);
        next.samples().copyTo(input);
        used = 0;
      }
      int count = Math.min(samples.length() - filled, input.length() - used);
      input.copyTo(used, samples, filled, count);
      used += count;
      filled += count;
    }
    return filled;
  }

  @Override
  public @Nullable Frame next() throws IOException {
    window.release((long) position - resampler.reach());
    resampler.read(window, position, step, 0, output);
    position += step * output.length();
    // The cell may be behind the radio, and its frame of the same number not yet made.
    for (long ahead = (long) Math.max(0, position);
        waiting.isEmpty() && window.reach(ahead + 1) > ahead; ) {
      ahead += output.length();
    }
    Frame like = waiting.poll();
    return like == null
        ? null
        : new Frame(
            like.stream(),
            like.index(),
            0,
            like.link(),
            Samples.int16(output),
            like.sentSymbols(),
            like.trainable(),
            like.last());
  }
}
