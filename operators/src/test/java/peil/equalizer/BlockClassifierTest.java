package peil.equalizer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.TestSignal;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementMap;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;

class BlockClassifierTest {
  private static Link link(int ports, int subframe) {
    return new Link(Bandwidth.PRB_25, Modulation.QPSK, 77, subframe, ports, Load.UNKNOWN, true);
  }

  private static Element data(Modulation modulation, double db) {
    return new Element.Data(modulation, (float) Math.pow(10, db / 20), 1);
  }

  private static ElementMap classify(Link link, ElementMap sent, double snrDb, int refine) {
    TestSignal signal = new TestSignal(link, sent, 0, Math.pow(10, -snrDb / 20) / Math.sqrt(2), 3);
    try (Receiver receiver = ReceiverKind.PEIL_WIENER.open(null, refine)) {
      Decoded decoded = receiver.receive(signal.samples, link);
      return decoded.everywhere().elements(decoded.observed());
    }
  }

  private static void assertSame(ElementMap found, ElementMap sent, int firstSymbol) {
    for (int symbol = firstSymbol; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int k = 0; k < sent.layout().subcarriers(); k++) {
        assertThat(describe(found.at(symbol, k)))
            .as("symbol %d, subcarrier %d", symbol, k)
            .isEqualTo(describe(sent.at(symbol, k)));
      }
    }
  }

  private static String describe(Element element) {
    return element instanceof Element.Data data
        ? data.modulation() + " at " + Math.round(200 * Math.log10(data.amplitude())) / 10.0 + " dB"
        : element.toString();
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 0", "1, 5, 3", "2, 0, 3", "2, 3, 0"})
  void eachBlockGetsItsOwnContent(int ports, int subframe, int refine) {
    List<Element> contents =
        Stream.concat(
                Stream.of(Element.EMPTY), Stream.of(Modulation.values()).map(Element.Data::of))
            .toList();
    Link link = link(ports, subframe);
    ElementMap sent = ElementMap.of(link).with((symbol, block) -> contents.get(block % 5));
    assertSame(classify(link, sent, 40, refine), sent, 0);
  }

  @Test
  void theDatasPowerIsFoundBesideThePilotsAndAwayFromThem() {
    Link link = link(2, 0);
    ElementMap stated = ElementMap.of(link);
    ElementMap sent =
        stated
            .withBroadcast(data(Modulation.QPSK, 2))
            .with(
                (symbol, block) ->
                    data(
                        block == 3 ? Modulation.QPSK : Modulation.QAM16,
                        (block == 3 ? 3 : -3)
                            + (stated.layout().hasPilots(symbol) ? 10 * Math.log10(0.75) : 0)));
    assertSame(classify(link, sent, 30, 3), sent, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theControlRegionIsNotTakenForTheBlocksData(int control) {
    Link link = link(2, 1);
    ElementMap sent =
        ElementMap.of(link)
            .with(
                (symbol, block) ->
                    symbol >= control
                        ? data(Modulation.QAM64, 0)
                        : block % 4 == 0 ? data(Modulation.QPSK, 0) : Element.EMPTY);
    ElementMap found = classify(link, sent, 33, 0);
    assertSame(found, sent, control);
    assertThat(found.spans(control - 1))
        .containsExactly(new ElementMap.Span(0, 300, Element.UNKNOWN));
  }

  @ParameterizedTest
  @CsvSource({"QAM64, 12", "QAM256, 15", "QAM16, 3", "QPSK, 0"})
  void aBlockStaysUnknownWhereTheNoiseHidesItsModulation(Modulation modulation, double snrDb) {
    Link link = link(1, 1);
    ElementMap sent = ElementMap.of(link).with((symbol, block) -> Element.Data.of(modulation));
    assertThat(classify(link, sent, snrDb, 3).any(content -> !content.equals(Element.UNKNOWN)))
        .isFalse();
  }

  @Test
  void soDoesOneThatChangesBetweenTheSlotsOrCarriesTwoLayers() {
    Link link = link(2, 1);
    ElementMap stated = ElementMap.of(link);
    assertThat(
            classify(
                    link,
                    stated.with(
                        (symbol, block) -> symbol < 7 ? data(Modulation.QPSK, 0) : Element.EMPTY),
                    30,
                    3)
                .sharedData())
        .isEmpty();

    ElementMap full = stated.with((symbol, block) -> data(Modulation.QAM16, 0));
    ComplexVector layers = new TestSignal(link, full, 0, 0.01, 1).samples;
    layers.addScaled(new TestSignal(link, full, 0, 0.01, 2).samples, 1);
    try (Receiver receiver = ReceiverKind.PEIL_WIENER.open(null, 3)) {
      Decoded decoded = receiver.receive(layers, link);
      assertThat(decoded.everywhere().elements(decoded.observed()).sharedData()).isEmpty();
    }
  }
}
