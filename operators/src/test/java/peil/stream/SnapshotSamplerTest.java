package peil.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import peil.message.Frame;
import peil.message.Samples;
import peil.message.Snapshot;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.TestSignal;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;

class SnapshotSamplerTest {
  private static final Link LINK = new Link(Bandwidth.PRB_6, Modulation.QPSK, 1, 0);

  /** Offers a frame a millisecond for two seconds, from the streams in turn. */
  private static List<Snapshot> snapshots(int streams) {
    TestSignal signal = new TestSignal(LINK, 0, 0, 1);
    SnapshotSampler sampler = new SnapshotSampler("job");
    try (Receiver receiver = ReceiverKind.LS.open()) {
      Decoded decoded = receiver.receive(signal.samples, LINK);
      Samples samples = Samples.float32(signal.samples);
      return IntStream.range(0, 2000)
          .mapToObj(
              i ->
                  sampler.offer(
                      new Frame("s" + i % streams, i, 0, LINK, samples, null, false, false),
                      decoded,
                      i * 1_000_000L))
          .flatMap(Optional::stream)
          .toList();
    }
  }

  @Test
  void oneStreamGivesFourASecondWithItsSymbolsInThousandths() {
    List<Snapshot> snapshots = snapshots(1);
    assertThat(snapshots).hasSize(8);
    assertThat(IntStream.of(snapshots.get(0).constellation()).map(Math::abs))
        .hasSize(960)
        .allSatisfy(value -> assertThat(value).isCloseTo(707, within(30)));
  }

  @Test
  void manyStreamsTakeTurnsAtTwentyASecond() {
    assertThat(snapshots(50)).extracting(Snapshot::stream).hasSize(40).doesNotHaveDuplicates();
  }
}
