package peil.ofdm.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.equalizer.internal.EqualizedElement;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.Oscillator;

class ElementMapTest {
  private static final Element.Data QAM16 = Element.Data.of(Modulation.QAM16);

  private static ElementMap map(int prb, int cellId, int ports, CyclicPrefix prefix, int subframe) {
    return ElementMap.of(
        ElementLayout.of(
            new Link(
                    Bandwidth.ofPrb(prb), Modulation.QAM16, cellId, subframe, ports, Load.SIGNALLED)
                .with(prefix, Duplex.FDD)),
        cellId,
        subframe,
        QAM16);
  }

  @ParameterizedTest
  @CsvSource({
    "1, NORMAL, 160, 240",
    "2, NORMAL, 152, 240",
    "4, NORMAL, 144, 240",
    "1, EXTENDED, 136, 216",
    "2, EXTENDED, 128, 216",
    "4, EXTENDED, 120, 216"
  })
  void aBlockAndThePbchHaveTheStandardsNumberOfElements(
      int ports, CyclicPrefix prefix, int inBlock, int inPbch) {
    for (int cell = 0; cell < 6; cell++) {
      assertThat(map(15, cell, ports, prefix, 1).sharedData()).hasSize(15 * inBlock);
      assertThat(map(15, cell, ports, prefix, 0).layout().broadcast()).hasSize(inPbch);
    }
  }

  @Test
  void eachKindOfElementIsWhereTheStandardPutsIt() {
    ElementMap map = map(6, 1, 4, CyclicPrefix.NORMAL, 0);
    assertThat(
            Stream.of(
                    map.at(0, 1),
                    map.at(0, 4),
                    map.at(4, 1),
                    map.at(1, 1),
                    map.at(1, 4),
                    map.at(8, 1))
                .map(pilot -> ((Element.Pilot) pilot).port()))
        .containsExactly(0, 1, 1, 2, 3, 3);
    assertThat(map.at(6, 4)).isEqualTo(Element.EMPTY);
    assertThat(map.at(6, 5)).isEqualTo(new Element.Known(1, -0f));
    assertThat(map.at(9, 0)).isEqualTo(Element.Data.of(Modulation.QPSK));
    assertThat(map.at(12, 0)).isEqualTo(QAM16);
    assertThat(map.layout().pairs(4).subList(0, 2))
        .containsExactly(new DiversityPair(0, 2, 0, 2), new DiversityPair(3, 5, 1, 3));

    ElementMap real =
        ElementMap.of(new Link(Bandwidth.PRB_6, Modulation.QPSK, 1, 0, 1, Load.UNKNOWN));
    assertThat(List.of(real.at(6, 5), real.at(12, 0))).containsOnly(Element.UNKNOWN);
    assertThat(real.at(8, 1)).isEqualTo(Element.EMPTY);
    assertThat(real.layout().pair(12, 0)).isNull();
  }

  /** The map is of what was sent, so one serves every antenna, each with channels of its own. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void whatThePortsSendIsUndoneAtEachAntenna(int ports) {
    Random random = new Random(ports);
    for (CyclicPrefix prefix : CyclicPrefix.values()) {
      ElementMap map = map(15, 11, ports, prefix, 0);
      ElementLayout layout = map.layout();
      byte[] symbols = new byte[layout.symbols() * 180];
      IntStream.range(0, symbols.length).forEach(i -> symbols[i] = (byte) random.nextInt(4));
      List<Grid> sent =
          Stream.generate(() -> new Grid(layout.symbols(), 180)).limit(ports).toList();
      GridMapper.map(map, symbols, sent);
      for (int antenna = 0; antenna < 2; antenna++) {
        List<Grid> channels =
            Stream.generate(() -> new Grid(layout.symbols(), 180)).limit(ports).toList();
        for (int symbol = 0; symbol < layout.symbols(); symbol++) {
          ComplexVector received = new ComplexVector(180);
          for (int port = 0; port < ports; port++) {
            Oscillator.fill(
                channels.get(port).row(symbol), 7 * random.nextDouble(), 0.2 * random.nextDouble());
            ComplexVector arrived = sent.get(port).row(symbol).copy();
            arrived.multiply(channels.get(port).row(symbol));
            received.addScaled(arrived, 1);
          }
          for (int k = 0; k < 180; k++) {
            if (map.at(symbol, k) instanceof Element.Data data) {
              EqualizedElement found = EqualizedElement.of(received, channels, layout, symbol, k);
              byte wanted = symbols[layout.offset(symbol, k)];
              assertThat(
                      Math.hypot(
                          found.re() - data.modulation().re(wanted),
                          found.im() - data.modulation().im(wanted)))
                  .isLessThan(1e-4);
            }
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Modulation.class)
  void sentSymbolsTellWhichBlocksWereEmpty(Modulation modulation) {
    Link link = new Link(Bandwidth.PRB_15, modulation, 0, 1, 2, Load.UNKNOWN);
    byte[] sent = new byte[link.bandwidth().dataElements()];
    SentSymbols.markEmpty(link, sent, block -> block % 3 == 0);
    assertThat(SentSymbols.firstInvalid(link, sent)).isEqualTo(-1);
    assertThat(SentSymbols.map(link, sent).sharedData()).hasSize(5 * 152);
    sent[1] = SentSymbols.EMPTY;
    assertThat(SentSymbols.firstInvalid(link, sent))
        .isEqualTo(modulation == Modulation.QAM256 ? -1 : 1);
    assertThat(SentSymbols.map(link, sent).sharedData()).hasSize(5 * 152);
    sent[1] = 0;
    assertThat(SentSymbols.firstInvalid(link.with(Load.FULL), sent))
        .isEqualTo(modulation == Modulation.QAM256 ? -1 : 10);
  }
}
