package peil.signalling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Layout;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;

class PbchTest {
  private static final Link LINK =
      new Link(Bandwidth.PRB_15, Modulation.QPSK, 301, 0, 2, Load.UNKNOWN);

  private static float[] llrs(byte[] symbols, double noise, Random random) {
    float[] llrs = new float[2 * LINK.bandwidth().dataElements()];
    int[] offsets = Layout.of(LINK).broadcast();
    for (int i = 0; i < 2 * offsets.length; i++) {
      llrs[2 * offsets[i / 2] + i % 2] =
          (float) (1 - 2 * ((symbols[i / 2] >> (1 - i % 2)) & 1) + noise * random.nextGaussian());
    }
    return llrs;
  }

  @ParameterizedTest
  @CsvSource({"6, 1, 0", "50, 2, 377", "100, 4, 1022", "25, 2, 1023"})
  void oneRadioFrameGivesTheWholeMibThoughAFifthOfItsBitsAreWrong(
      int prb, int ports, int frameNumber) {
    Mib mib = new Mib(Bandwidth.ofPrb(prb), ports, frameNumber);
    assertThat(
            Pbch.decode(llrs(Pbch.encode(mib, 301), 1.2, new Random(1)), LINK)
                .map(Pbch.Decoding::mib))
        .contains(mib);
  }

  @ParameterizedTest
  @CsvSource({"NORMAL, 400", "NORMAL, 1022", "EXTENDED, 401"})
  void aCodeWordsRadioFramesTogetherGiveWhatNoneDoesAlone(CyclicPrefix prefix, int first) {
    Mib mib = new Mib(Bandwidth.PRB_75, 4, first);
    Random random = new Random(1);
    List<float[]> frames = new ArrayList<>();
    for (int frame = 0; frame < 7; frame++) {
      byte[] symbols = Pbch.encode(mib.after(frame), 301, prefix);
      frames.add(
          Matrices.of(
              1,
              2 * symbols.length,
              (unused, i) ->
                  1 - 2 * ((symbols[i / 2] >> (1 - i % 2)) & 1) + 3.5 * random.nextGaussian()));
    }
    assertThat(frames).allMatch(frame -> Pbch.combine(List.of(frame), 301).isEmpty());
    assertThat(Pbch.combine(frames, 301).map(Pbch.Decoding::mib)).contains(mib);
  }

  @Test
  void silenceAndAnotherCellsBroadcastGiveNone() {
    assertThat(Pbch.decode(new float[2 * LINK.bandwidth().dataElements()], LINK)).isEmpty();
    assertThat(
            Pbch.decode(
                llrs(Pbch.encode(new Mib(Bandwidth.PRB_6, 1, 0), 302), 0, new Random(1)), LINK))
        .isEmpty();
  }

  @Test
  void everyCellHasSecondarySyncSignalsOfItsOwn() {
    assertThat(
            IntStream.range(0, 2 * Link.CELL_IDS)
                .mapToObj(i -> Arrays.toString(SyncSignals.secondary(i / 2, i % 2 == 1))))
        .doesNotHaveDuplicates();
  }
}
