package peil.ofdm.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import peil.Shared;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.OfdmTransform;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;

/** Maps against subframes that srsRAN made, and the grants that it made them for. */
class CodedRecordingsTest {
  private static List<Map<String, String>> table(String name) throws IOException {
    List<String[]> rows =
        Files.readAllLines(Shared.file("coded/" + name)).stream()
            .map(row -> row.split(",", -1))
            .toList();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                IntStream.range(0, row.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> rows.get(0)[i], i -> row[i])))
        .toList();
  }

  static List<Map<String, String>> recordings() throws IOException {
    return table("index.csv");
  }

  private static int number(Map<String, String> row, String column) {
    return Integer.parseInt(row.get(column));
  }

  /** One subframe with its grant; {@code control} counts the symbols before the PDSCH. */
  private record Subframe(
      ElementMap map,
      ComplexVector samples,
      int number,
      int control,
      String blocks,
      int bits,
      int codedBits) {}

  private static List<Subframe> subframes(Map<String, String> file) throws IOException {
    Bandwidth bandwidth = Bandwidth.ofPrb(number(file, "prb"));
    String name = file.get("file").replace(".ci16", "");
    ByteBuffer iq =
        ByteBuffer.wrap(Files.readAllBytes(Shared.file("coded/" + file.get("file"))))
            .order(ByteOrder.LITTLE_ENDIAN);
    List<Map<String, String>> blocks = table(name + ".blocks.csv");
    List<Subframe> subframes = new ArrayList<>();
    for (Map<String, String> grant : table(name + ".grants.csv")) {
      int number = number(grant, "subframe");
      ComplexVector samples = new ComplexVector(bandwidth.samplesPerFrame());
      iq.position(4 * number * samples.length());
      IntStream.range(0, samples.length())
          .forEach(n -> samples.set(n, iq.getShort(), iq.getShort()));
      ElementLayout layout =
          ElementLayout.of(
              new Link(
                      bandwidth,
                      Modulation.QPSK,
                      number(file, "cell_id"),
                      number,
                      number(file, "ports"),
                      Load.SIGNALLED)
                  .with(CyclicPrefix.parse(file.get("prefix")), Duplex.FDD));
      blocks.stream()
          .filter(block -> number(block, "subframe") == number)
          .forEach(
              block ->
                  subframes.add(
                      new Subframe(
                          ElementMap.of(layout, number(file, "cell_id"), number, Element.EMPTY),
                          samples,
                          number,
                          number(block, "cfi") + (bandwidth.prb() <= 10 ? 1 : 0),
                          grant.get("prbs"),
                          number(grant, "qm"),
                          number(grant, "coded_bits"))));
    }
    assertThat(subframes).isNotEmpty();
    return subframes;
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("recordings")
  void aGrantHasAsManyElementsAsItsCodedBitsFill(Map<String, String> file) throws IOException {
    for (Subframe subframe : subframes(file)) {
      Element data = Element.Data.of(Modulation.ofBits(subframe.bits));
      ElementMap granted =
          subframe.map.with(
              (symbol, block) ->
                  symbol >= subframe.control && subframe.blocks.charAt(block) == '1'
                      ? data
                      : Element.EMPTY);
      assertThat(granted.sharedData().length * subframe.bits).isEqualTo(subframe.codedBits);
    }
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("recordings")
  void eachPortsPilotsHaveTheirPlacesAndValues(Map<String, String> file) throws IOException {
    for (Subframe subframe : subframes(file)) {
      ElementLayout layout = subframe.map.layout();
      Bandwidth bandwidth = layout.format().bandwidth();
      Grid grid = new Grid(layout.symbols(), layout.subcarriers());
      ComplexVector body = new ComplexVector(bandwidth.fftSize());
      for (int symbol = 0; symbol < grid.rows(); symbol++) {
        int start =
            layout.format().prefix() == CyclicPrefix.NORMAL
                ? bandwidth.bodyStart(symbol)
                : (5 * symbol + 1) * body.length() / 4;
        subframe.samples.copyTo(start, body, 0, body.length());
        new OfdmTransform(bandwidth).demodulate(body, grid.row(symbol));
      }
      // Through a flat channel, a port's pilots all give one quotient, and so add up in full.
      double[][] sums = new double[layout.format().ports()][3];
      subframe
          .map
          .known()
          .forEach(
              (symbol, k, port, re, im) -> {
                if (layout.role(symbol, k) == ElementLayout.Role.PILOT) {
                  double foundRe = grid.row(symbol).re()[k];
                  double foundIm = grid.row(symbol).im()[k];
                  sums[port][0] += foundRe * re + foundIm * im;
                  sums[port][1] += foundIm * re - foundRe * im;
                  sums[port][2] += Math.hypot(foundRe, foundIm);
                }
              });
      for (double[] sum : sums) {
        assertThat(Math.hypot(sum[0], sum[1]) / sum[2]).isGreaterThan(0.999);
      }
    }
  }

  static List<Map<String, String>> decodable() throws IOException {
    return recordings().stream()
        .filter(file -> number(file, "ports") <= 2 && file.get("prefix").equals("normal"))
        .toList();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("decodable")
  void theSignalAloneGivesEachBlocksModulation(Map<String, String> file) throws IOException {
    try (Receiver receiver = ReceiverKind.PEIL_WIENER.open(null, 3)) {
      for (Subframe subframe : subframes(file)) {
        Link link =
            new Link(
                Bandwidth.ofPrb(number(file, "prb")),
                Modulation.QPSK,
                number(file, "cell_id"),
                subframe.number,
                number(file, "ports"),
                Load.UNKNOWN,
                true);
        Decoded decoded = receiver.receive(subframe.samples, link);
        ElementMap found = decoded.everywhere().elements(decoded.observed());
        assertThat(
                IntStream.range(0, link.bandwidth().prb())
                    .mapToObj(block -> found.at(12, 12 * block))
                    .map(
                        content ->
                            content instanceof Element.Data data
                                ? "" + data.modulation().bitsPerSymbol()
                                : content.equals(Element.EMPTY) ? "0" : "?")
                    .collect(Collectors.joining()))
            .isEqualTo(subframe.blocks.replace("1", "" + subframe.bits));
        assertThat(found.spans(subframe.control - 1))
            .allMatch(span -> span.content().equals(Element.UNKNOWN));
      }
    }
  }
}
