package peil.bench.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import peil.channel.Profile;
import peil.message.Frame;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.scenario.Scenario;
import peil.source.FrameSource;
import peil.source.Rate;

/**
 * Streams that go on until they are told to end, on a channel that shifts to and fro, so that the
 * job keeps publishing models. Each repeats a run of frames that was made beforehand.
 */
final class FaultsLoad implements FrameSource {
  static final List<String> STREAMS = List.of("north", "east", "south", "west");
  static final int WINDOW_FRAMES = 20;
  static final Rate RATE = new Rate(50);

  private static final int SEGMENT_FRAMES = 400;

  private final Map<String, List<Frame>> made;
  private volatile long sent;
  private volatile boolean ending;

  FaultsLoad(long seed) throws IOException {
    Link link = new Link(Bandwidth.PRB_6, Modulation.QAM16, 7, 0);
    List<Scenario.Segment> segments =
        List.of(
            new Scenario.Segment(SEGMENT_FRAMES, Profile.ETU, 360, 30, OptionalDouble.empty()),
            new Scenario.Segment(SEGMENT_FRAMES, Profile.EVA, 120, 30, OptionalDouble.empty()));
    made = new HashMap<>();
    try (FrameSource source =
        new Scenario(
                seed,
                STREAMS.stream()
                    .map(id -> new Scenario.StreamPlan(id, link, true, 1, segments))
                    .toList())
            .open()) {
      for (Frame frame = source.next(); frame != null; frame = source.next()) {
        made.computeIfAbsent(frame.stream(), unused -> new ArrayList<>()).add(frame);
      }
    }
  }

  /** The frame that a stream has at an index. */
  Frame frame(String stream, long index) {
    List<Frame> frames = Objects.requireNonNull(made.get(stream));
    Frame like = frames.get((int) (index % frames.size()));
    return new Frame(
        stream, index, 0, like.link(), like.samples(), like.sentSymbols(), true, false);
  }

  /** For one thread. */
  @Override
  public @Nullable Frame next() {
    long count = sent;
    if (ending && count % ((long) STREAMS.size() * WINDOW_FRAMES) == 0) {
      return null;
    }
    sent = count + 1;
    return frame(STREAMS.get((int) (count % STREAMS.size())), count / STREAMS.size());
  }

  /** How many frames every stream has had. */
  long framesEach() {
    return sent / STREAMS.size();
  }

  /** Ends the streams with their current windows. */
  void end() {
    ending = true;
  }
}
