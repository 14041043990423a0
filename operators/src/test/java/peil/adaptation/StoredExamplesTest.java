package peil.adaptation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.training.Example;

/** Training frames as each release keeps them in its state. The samples are never made again. */
class StoredExamplesTest {
  private static byte[] stored(String name) throws IOException {
    try (InputStream in = StoredExamplesTest.class.getResourceAsStream("/formats/" + name)) {
      return in.readAllBytes();
    }
  }

  /** Both samples of a version are of one clean frame, so its decisions must be its labels. */
  @ParameterizedTest
  @CsvSource({"1, 1, FULL, 186", "2, 2, UNKNOWN, 128"})
  void aLabelledAndAnUnlabelledFrameOfEachVersionOpenWhole(
      int version, int ports, Load load, int labels) throws IOException {
    Example example = Example.decode(stored("example-v" + version + ".bin"));
    Observation observed = UnlabelledFrame.decode(stored("unlabelled-v" + version + ".bin"));
    assertThat(List.of(example.link(), observed.link()))
        .containsOnly(new Link(Bandwidth.PRB_6, Modulation.QAM16, 7, 2, ports, load));
    assertThat(example.elements().size()).isEqualTo(labels);
    try (Receiver receiver = ReceiverKind.LMMSE.open(null, 3)) {
      assertThat(Example.ofDecisions(receiver.receive(observed)).encode())
          .isEqualTo(example.encode());
    }
  }

  @Test
  void aLaterVersionIsRefused() {
    assertThatThrownBy(() -> Example.decode(new byte[] {3})).hasMessageContaining("later release");
    assertThatThrownBy(() -> UnlabelledFrame.decode(new byte[] {-3}))
        .hasMessageContaining("later release");
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, true"})
  void aStreamsStateOfEachVersionOpensWhole(int version, boolean siteFrames) throws IOException {
    DataInputStream in =
        new DataInputStream(new ByteArrayInputStream(stored("stream-state-v" + version + ".bin")));
    StreamState state = StreamState.read(in);
    assertThat(in.available()).isZero();
    assertThat(state.model().weights()).containsExactly(3, 4);
    assertThat(
            List.of(
                state.model().version(),
                state.lastIndex,
                state.chosenByUser(),
                state.open.size(),
                state.site.holdsFrames()))
        .isEqualTo(List.of(2L, 4L, true, 5, siteFrames));
  }
}
