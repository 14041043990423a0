package peil.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModulationTest {
  @ParameterizedTest
  @EnumSource(names = {"QPSK", "QAM16", "QAM64"})
  void aByteThatIsNoSymbolIsFoundWhereverItLies(Modulation modulation) {
    for (int at = -1; at < 19; at++) {
      byte[] symbols = new byte[19];
      Arrays.fill(symbols, (byte) (modulation.order() - 1));
      if (at >= 0) {
        symbols[at] = (byte) (at % 2 == 0 ? modulation.order() : 128);
      }
      assertThat(modulation.firstInvalid(symbols)).isEqualTo(at);
    }
  }

  @ParameterizedTest
  @CsvSource({
    // Rows of tables 7.1.2-1 to 7.1.5-1 of TS 36.211: bits, I, Q, and the square of the divisor.
    "qpsk, 00, 1, 1, 2",
    "qpsk, 01, 1, -1, 2",
    "qpsk, 10, -1, 1, 2",
    "16qam, 0000, 1, 1, 10",
    "16qam, 0001, 1, 3, 10",
    "16qam, 0110, 3, -1, 10",
    "16qam, 1011, -3, 3, 10",
    "64qam, 000000, 3, 3, 42",
    "64qam, 000001, 3, 1, 42",
    "64qam, 001110, 7, 5, 42",
    "64qam, 111111, -7, -7, 42",
    "256qam, 00000000, 5, 5, 170",
    "256qam, 00000001, 5, 7, 170",
    "256qam, 11111111, -15, -15, 170"
  })
  void pointsAreThoseOfTheStandard(String name, String bits, int i, int q, int norm) {
    Modulation modulation = Modulation.parse(name);
    byte symbol = (byte) Integer.parseInt(bits, 2);
    assertThat(modulation.re(symbol) * Math.sqrt(norm)).isCloseTo(i, within(1e-5));
    assertThat(modulation.im(symbol) * Math.sqrt(norm)).isCloseTo(q, within(1e-5));
  }

  @ParameterizedTest
  @EnumSource
  void meanPowerIsOne(Modulation modulation) {
    assertThat(
            IntStream.range(0, modulation.order())
                .mapToDouble(s -> distance(modulation, s, 0, 0))
                .average()
                .orElseThrow())
        .isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource
  void theDecisionIsTheNearestPoint(Modulation modulation) {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      float re = (float) random.nextGaussian();
      float im = (float) random.nextGaussian();
      int nearest =
          IntStream.range(0, modulation.order())
              .boxed()
              .min(Comparator.comparingDouble(s -> distance(modulation, s, re, im)))
              .orElseThrow();
      assertThat(modulation.decide(re, im)).isEqualTo((byte) nearest);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"16qam", "16-QAM", "QAM16", " 16 qam"})
  void commonSpellingsAreRead(String name) {
    assertThat(Modulation.parse(name)).isEqualTo(Modulation.QAM16);
  }

  private static double distance(Modulation modulation, int symbol, double re, double im) {
    return Math.pow(modulation.re((byte) symbol) - re, 2)
        + Math.pow(modulation.im((byte) symbol) - im, 2);
  }
}
