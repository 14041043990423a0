package peil.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.source.FrameSource;

class ScenarioTest {
  private static final String A =
      "{id: a, prb: 6, trainable_every: 3, segments: [{frames: 7, channel: EVA, speed_kmh: 120,"
          + " snr_db: 30}, {frames: 5, channel: AWGN, snr_db: 9}]}";
  private static final String B =
      "{id: b, prb: 6, send_symbols: no, segments: [{frames: 2, channel: HST, speed_kmh: 300,"
          + " snr_db: 30}]}";

  private static List<Frame> frames(long seed, String... streams) throws IOException {
    List<Frame> frames = new ArrayList<>();
    try (FrameSource source =
        ScenarioReader.parse(
                "test", "{seed: " + seed + ", streams: [" + String.join(",", streams) + "]}")
            .open()) {
      for (Frame frame = source.next(); frame != null; frame = source.next()) {
        frames.add(frame);
      }
    }
    return frames;
  }

  private static List<ByteBuffer> encodedA(List<Frame> frames) {
    return frames.stream()
        .filter(frame -> frame.stream().equals("a"))
        .map(FrameCodec::encode)
        .map(ByteBuffer::wrap)
        .toList();
  }

  @Test
  void theSameSeedGivesTheSameFramesWhateverOtherStreamsThereAre() throws IOException {
    assertThat(encodedA(frames(5, A)))
        .hasSize(12)
        .isEqualTo(encodedA(frames(5, B, A)))
        .doesNotContainAnyElementsOf(encodedA(frames(6, A)));
  }

  @Test
  void streamsTakeTurnsUntilEachEnds() throws IOException {
    assertThat(frames(1, A, B))
        .extracting(frame -> frame.stream() + frame.index() + (frame.last() ? "." : ""))
        .startsWith("a0", "b0", "a1", "b1.", "a2", "a3")
        .endsWith("a10", "a11.");
  }

  @Test
  void framesCountSubframesAndCarryTheirFlags() throws IOException {
    assertThat(frames(1, A))
        .allSatisfy(
            frame -> {
              assertThat(frame.link().subframe()).isEqualTo(frame.index() % 10);
              assertThat(frame.trainable()).isEqualTo(frame.index() % 3 == 0);
              assertThat(frame.sentSymbols()).hasSize(960);
            });
    assertThat(frames(1, B)).allSatisfy(frame -> assertThat(frame.sentSymbols()).isNull());
  }
}
