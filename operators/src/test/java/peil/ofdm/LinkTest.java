package peil.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LinkTest {
  @ParameterizedTest
  @EnumSource
  void fourteenSymbolsFillOneMillisecond(Bandwidth bandwidth) {
    int end = 0;
    for (int symbol = 0; symbol < 14; symbol++) {
      assertThat(bandwidth.bodyStart(symbol)).isEqualTo(end + bandwidth.prefixLength(symbol));
      end = bandwidth.bodyStart(symbol) + bandwidth.fftSize();
    }
    assertThat(end)
        .isEqualTo(bandwidth.samplesPerFrame())
        .isEqualTo(Math.round(bandwidth.sampleRateHz() / 1000));
  }

  @Test
  void tenMegahertzHasPrefixesOf80And72() {
    assertThat(IntStream.range(0, 8).map(Bandwidth.PRB_50::prefixLength))
        .containsExactly(80, 72, 72, 72, 72, 72, 72, 80);
  }

  @ParameterizedTest
  @EnumSource
  void aSubcarrierIsAToneAtItsFrequencyAndDcIsUnused(Bandwidth bandwidth) {
    int half = bandwidth.subcarriers() / 2;
    for (int[] subcarrierAndBin : new int[][] {{0, -half}, {half - 1, -1}, {half, 1}}) {
      ComplexVector subcarriers = new ComplexVector(2 * half);
      subcarriers.set(subcarrierAndBin[0], 1, 0);
      ComplexVector body = new ComplexVector(bandwidth.fftSize());
      new OfdmTransform(bandwidth).modulate(subcarriers, body);
      assertThat(body.energy()).isCloseTo(1, within(1e-5));
      assertThat(Math.atan2(body.im()[1], body.re()[1]))
          .isCloseTo(2 * Math.PI * subcarrierAndBin[1] / bandwidth.fftSize(), within(1e-5));
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 0, 0", "50, 7, 3", "75, 302, 5", "100, 503, 9"})
  void pilotsFollowTheStandardsRecurrence(int prb, int cell, int subframe) {
    Link link = new Link(Bandwidth.ofPrb(prb), Modulation.QAM16, cell, subframe);
    Grid frame = Grid.of(link.bandwidth());
    ResourceMapper.map(link, new byte[160 * prb], frame);
    for (int symbol : new int[] {0, 4, 7, 11}) {
      int l = symbol % 7;
      int[] c =
          gold(
              1024 * (7 * (2 * subframe + symbol / 7 + 1) + l + 1) * (2 * cell + 1) + 2 * cell + 1);
      for (int m = 0; m < 2 * prb; m++) {
        int k = 6 * m + ((l == 0 ? 0 : 3) + cell) % 6;
        assertThat(frame.row(symbol).re()[k] * Math.sqrt(2))
            .isCloseTo(1 - 2 * c[2 * (m + 110 - prb)], within(1e-6));
        assertThat(frame.row(symbol).im()[k] * Math.sqrt(2))
            .isCloseTo(1 - 2 * c[2 * (m + 110 - prb) + 1], within(1e-6));
      }
    }
  }

  private static int[] gold(int init) {
    int[] x1 = new int[2200];
    int[] x2 = new int[2200];
    x1[0] = 1;
    for (int n = 0; n < 31; n++) {
      x2[n] = init >> n & 1;
    }
    for (int n = 0; n + 31 < x1.length; n++) {
      x1[n + 31] = x1[n + 3] ^ x1[n];
      x2[n + 31] = x2[n + 3] ^ x2[n + 2] ^ x2[n + 1] ^ x2[n];
    }
    return IntStream.range(1600, 2200).map(n -> x1[n] ^ x2[n]).toArray();
  }

  @Test
  void linksOfOneShapeShareTheirLayout() {
    Link link = new Link(Bandwidth.PRB_6, Modulation.QPSK, 1, 1);
    assertThat(Layout.of(link)).isSameAs(Layout.of(link.after(1)));
  }
}
