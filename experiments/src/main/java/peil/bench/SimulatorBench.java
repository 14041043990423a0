package peil.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import peil.channel.Profile;
import peil.message.FrameCodec;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.scenario.Scenario;
import peil.source.FrameSource;

/**
 * How fast one thread makes frames of ETU at 360 km/h and encodes them for Kafka.
 *
 * @param realTime {@code framesPerSecond} over the 1,000 of the link
 */
public record SimulatorBench(int prb, double framesPerSecond, double realTime) {
  public static final String TYPE = "simulate";

  static Scenario scenario(Bandwidth bandwidth, Profile profile, double speedKmh, long frames) {
    return new Scenario(
        1,
        List.of(
            new Scenario.StreamPlan(
                "bench",
                new Link(bandwidth, Modulation.QAM16, 7, 0),
                true,
                1,
                List.of(
                    new Scenario.Segment(
                        frames, profile, speedKmh, 30, OptionalDouble.of(3100))))));
  }

  /** Warms up for {@code time}, then measures for as long. */
  public static SimulatorBench run(Bandwidth bandwidth, Duration time) throws IOException {
    try (FrameSource source = scenario(bandwidth, Profile.ETU, 360, Long.MAX_VALUE).open()) {
      rate(source, time);
      double rate = rate(source, time);
      return new SimulatorBench(bandwidth.prb(), rate, rate * Bandwidth.FRAME_SECONDS);
    }
  }

  private static double rate(FrameSource source, Duration time) throws IOException {
    long start = System.nanoTime();
    long frames = 0;
    while (System.nanoTime() - start < time.toNanos()) {
      frames += Integer.signum(FrameCodec.encode(Objects.requireNonNull(source.next())).length);
    }
    return frames * 1e9 / (System.nanoTime() - start);
  }
}
