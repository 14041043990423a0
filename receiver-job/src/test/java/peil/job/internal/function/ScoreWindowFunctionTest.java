package peil.job.internal.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.LongStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OperatorSnapshotUtil;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import peil.job.internal.state.Codecs;
import peil.message.Latency;
import peil.message.Place;
import peil.message.WindowReport;
import peil.score.FrameScore;
import peil.score.Score;
import peil.score.Totals;

class ScoreWindowFunctionTest {

  private static final Score SCORE = new Score(100, 5, 400, 6, 4, 100);

  private KeyedOneInputStreamOperatorTestHarness<String, FrameScore, WindowReport> harness;

  private static KeyedOneInputStreamOperatorTestHarness<String, FrameScore, WindowReport>
      newHarness() throws Exception {
    var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new KeyedProcessOperator<>(new ScoreWindowFunction(TestSettings.LS)),
            FrameScore::stream,
            Types.STRING);
    harness.setup(Codecs.WINDOW_REPORT.typeInfo().createSerializer(null));
    return harness;
  }

  @BeforeEach
  void open() throws Exception {
    harness = newHarness();
    harness.open();
  }

  @AfterEach
  void close() throws Exception {
    harness.close();
  }

  private static FrameScore frame(
      String stream,
      long index,
      boolean last,
      boolean labelled,
      Score score,
      double cfoHz,
      long modelVersion,
      long latencyMicros) {
    return new FrameScore(
        stream,
        index,
        last,
        new Place(2, 50 + index),
        latencyMicros,
        List.of(
            new Totals(
                "ls",
                false,
                1,
                labelled ? score : Score.NONE,
                labelled ? Score.NONE : score,
                cfoHz,
                modelVersion)));
  }

  private void send(String stream, long... indices) throws Exception {
    for (long index : indices) {
      harness.processElement(
          frame(stream, index, false, true, SCORE, (double) index, 1, 1000 * (index + 1)), 0);
    }
  }

  private List<String> windows() {
    return harness.extractOutputValues().stream()
        .map(w -> w.stream() + " " + w.firstFrame() + "-" + w.lastFrame() + " x" + w.frames())
        .toList();
  }

  @Test
  void aFullWindowComesOutAtOnceWithItsFigures() throws Exception {
    send("a", LongStream.range(0, 10).toArray());
    assertThat(harness.extractOutputValues())
        .containsExactly(
            new WindowReport(
                "a",
                "ls",
                false,
                0,
                9,
                10,
                1000,
                50,
                4000,
                60,
                0.05,
                0.015,
                0.2,
                4.5,
                1,
                new Latency(5.0, 10.0),
                new Place(2, 50),
                "job"));
  }

  @Test
  void anIdleStreamStallsNoOtherAndItsPartialWindowComesOut() throws Exception {
    send("idle", 0, 1, 2);
    harness.setProcessingTime(1500);
    send("busy", LongStream.range(500, 512).toArray());
    assertThat(windows()).containsExactly("busy 500-509 x10");
    harness.setProcessingTime(2000);
    assertThat(windows()).containsExactly("busy 500-509 x10", "idle 0-2 x3");
  }

  @Test
  void aSlowStreamIsNotIdle() throws Exception {
    for (int index = 0; index < 10; index++) {
      harness.setProcessingTime(1900L * index);
      send("a", index);
    }
    assertThat(windows()).containsExactly("a 0-9 x10");
  }

  @Test
  void aGapOrAStepBackClosesTheWindow() throws Exception {
    send("a", 0, 1, 5, 23, 24, 0, 1, 1);
    assertThat(windows()).containsExactly("a 0-5 x3", "a 23-24 x2", "a 0-1 x2");
  }

  @Test
  void theLastFrameAndTheEndOfInputCloseWindowsAndLeaveNoState() throws Exception {
    send("a", 0);
    send("b", 0);
    harness.processElement(frame("a", 1, true, true, SCORE, 0, 1, 0), 0);
    assertThat(windows()).containsExactly("a 0-1 x2");
    harness.processWatermark(Long.MAX_VALUE);
    assertThat(windows()).containsExactly("a 0-1 x2", "b 0-0 x1");
    assertThat(
            harness.numKeyedStateEntries()
                + harness.numProcessingTimeTimers()
                + harness.numEventTimeTimers())
        .isZero();
  }

  @Test
  void framesWithoutSentSymbolsHaveNoSerAndDiluteNone() throws Exception {
    Score againstItself = new Score(100, 0, 400, 0, 1, 100);
    harness.processElement(
        frame("blind", 9, false, false, againstItself, 0, 1, FrameScore.NO_LATENCY), 0);
    harness.processElement(frame("mixed", 8, false, false, againstItself, 0, 1, 0), 0);
    send("mixed", 9);
    assertThat(harness.extractOutputValues())
        .extracting(
            WindowReport::frames,
            WindowReport::symbols,
            WindowReport::ser,
            WindowReport::evm,
            w -> w.latencyMs().p99())
        .containsExactly(tuple(1L, 0L, null, 0.1, null), tuple(2L, 100L, 0.05, 0.2, 10.0));
  }

  @Test
  void aReceiverForComparisonHasItsOwnReportOfTheSameWindow() throws Exception {
    Totals own = new Totals("ls", false, 1, SCORE, Score.NONE, 0, 0);
    Totals other =
        new Totals("lmmse", true, 1, new Score(100, 1, 400, 1, 1, 100), Score.NONE, 0, 0);
    harness.processElement(new FrameScore("a", 8, false, null, 0, List.of(own, other)), 0);
    harness.processElement(new FrameScore("a", 9, false, null, 0, List.of(own, other)), 0);
    assertThat(harness.extractOutputValues())
        .extracting(
            WindowReport::receiver, WindowReport::shadow, WindowReport::frames, WindowReport::ser)
        .containsExactly(tuple("ls", false, 2L, 0.05), tuple("lmmse", true, 2L, 0.01));
  }

  @Test
  void anOpenWindowSurvivesACheckpoint() throws Exception {
    send("a", 0, 1, 2);
    restoreAndFinish(harness.snapshot(1, 0));
  }

  @Test
  void timeDuringWhichTheJobWasDownCutsNoWindowShort() throws Exception {
    send("a", 0, 1, 2);
    restore(harness.snapshot(1, 0));
    harness.setProcessingTime(60_000);
    send("a", 3);
    harness.setProcessingTime(62_000);
    assertThat(windows()).containsExactly("a 0-3 x4");
  }

  @Test
  void version1OfTheStateIsRestored() throws Exception {
    restoreAndFinish(
        OperatorSnapshotUtil.readStateHandle("src/test/resources/formats/windows-v1.bin"));
  }

  private void restore(OperatorSubtaskState state) throws Exception {
    harness.close();
    harness = newHarness();
    harness.initializeState(state);
    harness.open();
  }

  /** The state holds frames 0 to 2 of stream "a". */
  private void restoreAndFinish(OperatorSubtaskState state) throws Exception {
    restore(state);
    send("a", 3);
    harness.setProcessingTime(2000);
    assertThat(harness.extractOutputValues())
        .containsExactly(
            new WindowReport(
                "a",
                "ls",
                false,
                0,
                3,
                4,
                400,
                20,
                1600,
                24,
                0.05,
                0.015,
                0.2,
                1.5,
                1,
                new Latency(2.0, 4.0),
                new Place(2, 50),
                "job"));
  }
}
