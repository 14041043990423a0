package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.Decision;
import peil.message.Frame;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.pipeline.Results;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.scenario.Scenario;
import peil.scenario.ScenarioReader;
import peil.score.Score;
import peil.score.Totals;
import peil.source.FrameSource;
import peil.stream.DecoderSettings;

/** Four ports, the extended prefix and TDD, against the link that they are most like. */
class CellFormatsTest {
  private static double ser(ReceiverKind kind, int refine, String cell, int speedKmh)
      throws IOException {
    Score total = Score.NONE;
    ComplexVector samples = new ComplexVector(Bandwidth.PRB_15.samplesPerFrame());
    try (Receiver receiver = kind.open(null, refine);
        FrameSource frames =
            scenario(cell, "frames: 100, channel: EVA, snr_db: 22, speed_kmh: " + speedKmh)
                .open()) {
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        frame.samples().copyTo(samples);
        total =
            total.plus(
                Totals.of("", false, receiver.receive(samples, frame.link()), frame.sentSymbols())
                    .labelled());
      }
    }
    return total.ser();
  }

  private static Scenario scenario(String cell, String segment) {
    return ScenarioReader.parse(
        "test",
        "streams: [{id: a, prb: 15, cell_id: 11, " + cell + ", segments: [{" + segment + "}]}]");
  }

  @ParameterizedTest
  @CsvSource({"LS, 0", "LMMSE, 0", "PEIL_GAUSSIAN, 0", "PEIL_WIENER, 0", "PEIL_WIENER, 3"})
  void everyReceiverDoesAboutAsWellOnThem(ReceiverKind kind, int refine) throws IOException {
    double usual = ser(kind, refine, "ports: 1", 120);
    assertThat(ser(kind, refine, "prefix: extended", 120)).isCloseTo(usual, withinPercentage(15));
    assertThat(ser(kind, refine, "sync: true, duplex: tdd, tdd_config: 5", 120))
        .isCloseTo(usual, withinPercentage(15));
    // Diversity gains more than the fewer pilots of ports 2 and 3 lose.
    assertThat(ser(kind, refine, "ports: 4", 30))
        .isLessThan(0.8 * ser(kind, refine, "ports: 1", 30));
    assertThat(ser(kind, refine, "ports: 4, prefix: extended", 30))
        .isLessThan(0.8 * ser(kind, refine, "ports: 1", 30));
  }

  @Test
  void aTddStreamSendsItsDownlinkSubframesAndMarksTheLast() throws IOException {
    Scenario scenario =
        scenario("sync: true, duplex: tdd, tdd_config: 1", "frames: 18, channel: AWGN, snr_db: 30");
    List<String> sent = new ArrayList<>();
    try (FrameSource frames = scenario.open()) {
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        sent.add(frame.index() + (frame.last() ? " last" : ""));
      }
    }
    assertThat(sent)
        .containsExactly("0", "4", "5", "9", "10", "14", "15 last")
        .hasSize((int) scenario.frames());
  }

  @ParameterizedTest
  @CsvSource({"ports: 4, REFERENCE", "prefix: extended, DECISIONS"})
  void weightsAreLeftAloneOnLinksThatTheyCannotBeTrainedOn(
      String cell, AdaptationSettings.Labels labels) throws Exception {
    AdaptationRun run =
        AdaptationRun.of(
            scenario(cell, "frames: 100, channel: ETU, speed_kmh: 30, snr_db: 30"),
            DecoderSettings.of(ReceiverKind.PEIL_GAUSSIAN),
            new AdaptationSettings(
                AdaptationSettings.Mode.ALWAYS, labels, 16, 2, 1e-3, AdaptationSettings.Site.OFF),
            100,
            Frame::sentSymbols,
            new Results() {});
    assertThat(run.frames()).isEqualTo(100);
    assertThat(run.count(Decision.Kind.PUBLISHED) + run.count(Decision.Kind.KEPT)).isZero();
  }
}
