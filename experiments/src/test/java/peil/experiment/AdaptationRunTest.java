package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.adaptation.AdaptationSettings;
import peil.message.AdaptationEvent;
import peil.message.Frame;
import peil.message.WindowReport;
import peil.pipeline.Results;
import peil.receiver.ReceiverKind;
import peil.scenario.ScenarioReader;
import peil.stream.DecoderSettings;
import peil.tensor.Device;

/** Fine-tuning on simulated channels, beside its frozen twin. */
class AdaptationRunTest {
  private static final String EVA = "channel: EVA, speed_kmh: 120, snr_db: 30";
  private static final String ETU = "channel: ETU, speed_kmh: 360, snr_db: 30";
  private static final AdaptationSettings ALWAYS =
      AdaptationSettings.DEFAULT.with(AdaptationSettings.Mode.ALWAYS);

  private static final class Curve implements Results {
    final List<WindowReport> windows = new ArrayList<>();
    final List<AdaptationEvent> events = new ArrayList<>();

    @Override
    public void window(WindowReport window) {
      windows.add(window);
    }

    @Override
    public void event(AdaptationEvent event) {
      events.add(event);
    }

    double ser(boolean frozen, long from, long to) {
      return windows.stream()
          .filter(w -> w.shadow() == frozen && w.firstFrame() >= from && w.firstFrame() < to)
          .mapToDouble(WindowReport::ser)
          .average()
          .orElseThrow();
    }

    List<Long> frames(String event) {
      return events.stream()
          .filter(e -> e.event().equals(event))
          .map(AdaptationEvent::frame)
          .toList();
    }
  }

  private static String stream(String id, int prb, String... segments) {
    return "\n- {id: "
        + id
        + ", cell_id: 7, prb: "
        + prb
        + ", segments: [{"
        + String.join("}, {", segments)
        + "}]}";
  }

  private static Curve run(
      AdaptationSettings settings, Function<Frame, byte[]> labels, String streams)
      throws Exception {
    Curve curve = new Curve();
    AdaptationRun.of(
        ScenarioReader.parse("test", "seed: 77\nstreams:" + streams),
        new DecoderSettings(
            ReceiverKind.PEIL_GAUSSIAN,
            null,
            List.of(ReceiverKind.PEIL_GAUSSIAN),
            0,
            Device.Choice.CPU),
        settings,
        100,
        labels,
        curve);
    return curve;
  }

  @Test
  void itFollowsAShiftAndTheWayBack() throws Exception {
    Curve curve =
        run(
            AdaptationSettings.DEFAULT,
            Frame::sentSymbols,
            stream("a", 25, "frames: 600, " + EVA, "frames: 1500, " + ETU, "frames: 700, " + EVA));
    assertThat(curve.frames("drift").get(0)).isBetween(600L, 800L);
    assertThat(curve.ser(false, 1800, 2100)).isLessThanOrEqualTo(0.17);
    assertThat(curve.ser(true, 1800, 2100)).isGreaterThan(0.2);
    assertThat(curve.ser(false, 2400, 2800)).isLessThanOrEqualTo(1.2 * curve.ser(false, 0, 600));
    assertThat(curve.frames("settled")).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "DECISIONS, 'ports: 2'",
    "REFERENCE, 'ports: 2, sync: true, occupancy: 0.5'",
    "DECISIONS, 'sync: true, occupancy: 0.5'"
  })
  void soItDoesOnTwoPortsAndOnAPartLoadedCell(AdaptationSettings.Labels labels, String cell)
      throws Exception {
    Curve curve =
        run(
            new AdaptationSettings(AdaptationSettings.Mode.DRIFT, labels, 64, 18, 1e-3),
            labels == AdaptationSettings.Labels.REFERENCE ? Frame::sentSymbols : frame -> null,
            stream("a, " + cell, 25, "frames: 300, " + EVA, "frames: 900, " + ETU));
    assertThat(curve.frames("drift").get(0)).isBetween(300L, 400L);
    assertThat(curve.ser(false, 1000, 1200)).isLessThan(0.6 * curve.ser(true, 1000, 1200));
  }

  @Test
  void aCellTooNoisyToLabelSaysWhyItIsNotTrainedOn() throws Exception {
    Curve curve =
        run(
            new AdaptationSettings(
                AdaptationSettings.Mode.ALWAYS, AdaptationSettings.Labels.DECISIONS, 64, 18, 1e-3),
            frame -> null,
            stream("a, sync: true, occupancy: 0.9", 6, "frames: 100, channel: AWGN, snr_db: 0"));
    assertThat(curve.events)
        .singleElement()
        .satisfies(
            event ->
                assertThat(event.event() + ": " + event.reason())
                    .startsWith("skipped: the frames are idle, or too noisy"));
  }

  @Test
  void anIdleCellIsNeitherFlaggedNorTrainedOn() throws Exception {
    String idle = stream("a, sync: true, occupancy: 0", 6, "frames: 300, " + EVA);
    assertThat(run(ALWAYS, Frame::sentSymbols, idle).events).isEmpty();
  }

  @Test
  void aSteadyChannelIsFlaggedAtMostOnceIn20000Frames() throws Exception {
    Curve curve =
        run(
            AdaptationSettings.DEFAULT,
            Frame::sentSymbols,
            stream("car", 6, "frames: 20000, " + EVA)
                + stream("walk", 6, "frames: 20000, channel: EPA, speed_kmh: 3, snr_db: 25"));
    assertThat(curve.frames("drift")).hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void aStreamsCurveDependsOnTheSeedAndNotOnOtherStreams() throws Exception {
    String shifting = stream("a", 6, "frames: 400, " + ETU);
    List<WindowReport> alone = run(ALWAYS, Frame::sentSymbols, shifting).windows;
    Curve together =
        run(
            ALWAYS,
            Frame::sentSymbols,
            stream("b", 6, "frames: 400, channel: ETU, speed_kmh: 30, snr_db: 30") + shifting);
    assertThat(alone.get(alone.size() - 2).modelVersion()).isGreaterThan(1);
    assertThat(together.windows).filteredOn(window -> window.stream().equals("a")).isEqualTo(alone);
  }

  @Test
  void aFrameIsScoredBeforeItIsTrainedOn() throws Exception {
    Curve curve =
        run(
            new AdaptationSettings(
                AdaptationSettings.Mode.ALWAYS, AdaptationSettings.Labels.REFERENCE, 100, 40, 1e-3),
            Frame::sentSymbols,
            stream("a", 15, "frames: 200, " + ETU));
    assertThat(curve.frames("published")).startsWith(99L);
    assertThat(curve.ser(false, 0, 100)).isEqualTo(curve.ser(true, 0, 100));
    assertThat(curve.ser(false, 100, 200)).isLessThan(curve.ser(true, 100, 200));
  }

  private static AdaptationSettings onDecisions(AdaptationSettings settings) {
    return new AdaptationSettings(
        settings.mode(),
        AdaptationSettings.Labels.DECISIONS,
        settings.windowFrames(),
        settings.steps(),
        settings.rate());
  }

  @Test
  void itFollowsAShiftOnItsOwnDecisions() throws Exception {
    Curve curve =
        run(
            onDecisions(AdaptationSettings.DEFAULT),
            frame -> null,
            stream("a", 15, "frames: 300, " + EVA, "frames: 800, " + ETU));
    assertThat(curve.ser(false, 900, 1100)).isLessThanOrEqualTo(0.17);
    assertThat(curve.ser(true, 900, 1100)).isGreaterThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"16qam, segments: [{snr_db: 3", "256qam, segments: [{snr_db: 20"})
  void decisionsThatAreMostlyWrongDoNoHarm(String link) throws Exception {
    Curve curve =
        run(
            onDecisions(ALWAYS),
            frame -> null,
            "\n- {id: a, prb: 6, modulation: "
                + link
                + ", frames: 800, channel: ETU, speed_kmh: 360}]}");
    assertThat(curve.ser(true, 400, 800)).isGreaterThan(0.6);
    assertThat(curve.ser(false, 400, 800)).isLessThanOrEqualTo(1.005 * curve.ser(true, 400, 800));
  }

  private static Function<Frame, byte[]> each(IntUnaryOperator change) {
    return frame -> {
      byte[] labels = frame.sentSymbols().clone();
      for (int i = 0; i < labels.length; i++) {
        labels[i] = (byte) change.applyAsInt(labels[i]);
      }
      return labels;
    };
  }

  static Stream<Arguments> wrongLabels() {
    return Stream.of(
        Arguments.of("random", WrongLabels.partlyRandom(1, 1)),
        Arguments.of("half random", WrongLabels.partlyRandom(0.5, 1)),
        Arguments.of("negated", each(symbol -> symbol ^ 0b1100)),
        Arguments.of("inner and outer swapped", each(symbol -> symbol ^ 0b0011)),
        Arguments.of("all inner", each(symbol -> symbol & 0b1100)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("wrongLabels")
  void wrongLabelsNeverMakeAStreamWorse(String name, Function<Frame, byte[]> labels)
      throws Exception {
    Curve curve = run(ALWAYS, labels, stream("a", 6, "frames: 400, " + EVA, "frames: 400, " + ETU));
    assertThat(curve.events).isNotEmpty();
    assertThat(curve.ser(false, 0, 400)).isLessThanOrEqualTo(1.02 * curve.ser(true, 0, 400));
    assertThat(curve.ser(false, 400, 800)).isLessThanOrEqualTo(1.02 * curve.ser(true, 400, 800));
  }

  @ParameterizedTest
  @ValueSource(ints = {-5, 10})
  void aBurstOfNoiseLeavesNoTrace(int snrDb) throws Exception {
    Curve curve =
        run(
            ALWAYS,
            Frame::sentSymbols,
            stream(
                "a",
                15,
                "frames: 300, " + EVA,
                "frames: 200, channel: EVA, speed_kmh: 120, snr_db: " + snrDb,
                "frames: 100, " + EVA));
    assertThat(curve.events)
        .extracting(AdaptationEvent::reason)
        .contains("the frames lie in a burst of noise");
    assertThat(curve.ser(false, 500, 600)).isLessThanOrEqualTo(1.02 * curve.ser(true, 500, 600));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e30})
  void aDivergedStepIsNeverPublished(double rate) throws Exception {
    Curve curve =
        run(
            new AdaptationSettings(
                AdaptationSettings.Mode.ALWAYS, AdaptationSettings.Labels.REFERENCE, 32, 6, rate),
            Frame::sentSymbols,
            stream("a", 6, "frames: 200, " + ETU));
    assertThat(curve.frames("kept")).isNotEmpty();
    assertThat(curve.frames("published")).isEmpty();
    assertThat(curve.ser(false, 0, 200)).isEqualTo(curve.ser(true, 0, 200));
  }
}
