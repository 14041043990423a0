package peil.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.TestSignal;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementMap;
import peil.score.Score;
import peil.tensor.Device;

class ReceiverTest {
  private static final Link LINK = new Link(Bandwidth.PRB_15, Modulation.QAM16, 11, 4);

  static Stream<ReceiverKind> practical() {
    return Arrays.stream(ReceiverKind.values()).filter(ReceiverKind::practical);
  }

  @ParameterizedTest
  @MethodSource("practical")
  void aCleanFrameDecodesAtEveryBandwidthAndPilotShift(ReceiverKind kind) {
    try (Receiver receiver = kind.open()) {
      for (int i = 0; i < 6; i++) {
        Bandwidth bandwidth = List.of(Bandwidth.values()).get(i);
        Link link = new Link(bandwidth, Modulation.QAM16, 498 + i, i);
        TestSignal signal = new TestSignal(link, -7000 + 2800 * i, 0.002, 1);
        Decoded decoded = receiver.receive(signal.samples, link);
        assertThat(decoded.symbols()).as("%s", bandwidth).isEqualTo(signal.symbols);
        assertThat(decoded.cfoHz()).isCloseTo(-7000 + 2800 * i, within(60.0));
      }
    }
  }

  private static List<Observation> batch(Bandwidth bandwidth, int frames) {
    return IntStream.range(0, frames)
        .mapToObj(
            i -> new TestSignal(new Link(bandwidth, Modulation.QAM64, i % 3, 0), 900, 0.05, i))
        .map(signal -> new FrontEnd().observe(signal.samples, signal.link))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("practical")
  void aFramesResultDoesNotDependOnItsBatchToTheBit(ReceiverKind kind) {
    try (Receiver together = kind.open();
        Receiver alone = kind.open()) {
      for (Bandwidth bandwidth : Bandwidth.values()) {
        List<Observation> frames = batch(bandwidth, 16);
        for (int size = 2; size <= frames.size(); size++) {
          IntFunction<Decoded> batch = together.receive(frames.subList(0, size));
          for (int i = 0; i < size; i++) {
            assertThat(batch.apply(i).equalized().re())
                .as("%s, %d of %d", bandwidth, i, size)
                .isEqualTo(alone.receive(frames.get(i)).equalized().re());
          }
        }
      }
    }
  }

  /** A graph that is placed on GPU 0 falls back to the CPU where there is none. */
  @ParameterizedTest
  @CsvSource({"PEIL_WIENER, -1", "PEIL_GAUSSIAN, -1", "PEIL_WIENER, 0", "PEIL_GAUSSIAN, 0"})
  void theWholeGraphThatAGpuRunsAgreesWithTheJavaOperator(ReceiverKind kind, int gpu) {
    try (Receiver graph =
            kind.open(null, 0, gpu < 0 ? Device.CPU_WHOLE_GRAPH : new Device(gpu, true));
        Receiver java = kind.open()) {
      for (Bandwidth bandwidth : List.of(Bandwidth.PRB_50, Bandwidth.PRB_6, Bandwidth.PRB_75)) {
        List<Observation> frames = batch(bandwidth, 5);
        IntFunction<Decoded> batch = graph.receive(frames);
        for (int i = 0; i < frames.size(); i++) {
          Decoded found = batch.apply(i);
          Decoded expected = java.receive(frames.get(i));
          assertThat(found.equalized().im())
              .containsExactly(expected.equalized().im(), within(2e-3f));
          assertThat(found.cfoHz()).isCloseTo(expected.cfoHz(), within(0.01));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("practical")
  void noResultDependsOnTheScaleOfTheInput(ReceiverKind kind) {
    TestSignal signal = new TestSignal(LINK, 1234, 0.15, 2);
    try (Receiver receiver = kind.open()) {
      byte[] expected = receiver.receive(signal.samples, LINK).symbols();
      assertThat(expected)
          .as("the frame is noisy enough to have errors")
          .isNotEqualTo(signal.symbols);
      for (float scale : new float[] {1e-30f, 3e-4f, 32767, 1e37f}) {
        ComplexVector scaled = signal.samples.copy();
        scaled.scale(scale);
        assertThat(receiver.receive(scaled, LINK).symbols())
            .as("scale %s", scale)
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("practical")
  void noResultDependsOnEarlierFrames(ReceiverKind kind) {
    TestSignal signal = new TestSignal(LINK, 0, 0.15, 3);
    try (Receiver fresh = kind.open();
        Receiver used = kind.open()) {
      for (Link other :
          List.of(
              LINK,
              new Link(Bandwidth.PRB_15, Modulation.QPSK, 0, 0),
              new Link(Bandwidth.PRB_25, Modulation.QPSK, 1, 0))) {
        used.receive(new TestSignal(other, 500, 0.3, 4).samples, other);
      }
      assertThat(used.receive(signal.samples, LINK).equalized().re())
          .isEqualTo(fresh.receive(signal.samples, LINK).equalized().re());
    }
  }

  @ParameterizedTest
  @MethodSource("practical")
  void degenerateFramesGiveFiniteFigures(ReceiverKind kind) {
    try (Receiver receiver = kind.open()) {
      for (float value : new float[] {0, Float.MIN_VALUE, 1, Float.MAX_VALUE}) {
        ComplexVector constant = new ComplexVector(LINK.bandwidth().samplesPerFrame());
        Arrays.fill(constant.re(), value);
        ComplexVector spike = new ComplexVector(constant.length());
        spike.set(LINK.bandwidth().bodyStart(2) + 5, value, -value);
        for (ComplexVector samples : List.of(constant, spike)) {
          Decoded decoded = receiver.receive(samples, LINK);
          assertThat(decoded.cfoHz()).isFinite();
          assertThat(Score.of(decoded, decoded.symbols(), LINK.modulation()).evm()).isFinite();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, UNKNOWN", "2, UNKNOWN", "2, SIGNALLED"})
  void aRefinedCellDependsOnNoEarlierFrameAndStaysFinite(int ports, Load load) {
    Link link = new Link(Bandwidth.PRB_15, Modulation.QAM16, 11, 0, ports, load);
    Element data = Element.Data.of(Modulation.QAM16);
    TestSignal signal =
        new TestSignal(
            link,
            ElementMap.of(link)
                .with(
                    (symbol, block) ->
                        load != Load.UNKNOWN || block % 3 > 0 ? data : Element.EMPTY),
            0,
            0.08,
            3);
    try (Receiver fresh = ReceiverKind.LS.open(null, 3);
        Receiver used = ReceiverKind.LS.open(null, 3)) {
      for (float value : new float[] {0, Float.MIN_VALUE, 1, Float.MAX_VALUE}) {
        ComplexVector spike = new ComplexVector(signal.samples.length());
        spike.set(link.bandwidth().bodyStart(9) + 5, value, -value);
        Decoded decoded = used.receive(spike, link);
        assertThat(decoded.equalized().energy()).isFinite();
        assertThat(SoftBits.of(decoded)).doesNotContain(Float.NaN);
      }
      for (Link other :
          List.of(LINK, new Link(Bandwidth.PRB_15, Modulation.QAM64, 4, 5, 2, Load.SIGNALLED))) {
        used.receive(new TestSignal(other, 500, 0.05, 4).samples, other);
      }
      assertThat(used.receive(signal.samples, link).equalized().re())
          .isEqualTo(fresh.receive(signal.samples, link).equalized().re());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LMMSE_GENIE", "ORACLE_LS", "ORACLE"})
  void aReceiverThatIsToldTheTruthCannotBeOpened(ReceiverKind kind) {
    assertThatThrownBy(kind::open).hasMessageContaining("only in `peil evaluate`");
  }
}
