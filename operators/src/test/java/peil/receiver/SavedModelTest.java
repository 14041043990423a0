package peil.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.Session;
import org.tensorflow.Signature;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.op.core.Sum;
import org.tensorflow.types.TFloat32;
import peil.frontend.FrontEnd;
import peil.frontend.Pilots;
import peil.input.BadInputException;
import peil.message.Frame;
import peil.message.Samples;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.TestSignal;
import peil.stream.DecoderSettings;
import peil.stream.FrameDecoder;
import peil.tensor.Device;
import peil.tensor.internal.Graphs;

class SavedModelTest {
  @TempDir Path folder;

  /** A model that gives the sum of the pilots everywhere, which is right for a flat channel. */
  private static Operand<TFloat32> flat(Ops tf, Operand<TFloat32> pilots) {
    Operand<TFloat32> sum = tf.sum(pilots, tf.array(1, 2), Sum.keepDims(true));
    return tf.math.add(tf.zerosLike(pilots), sum);
  }

  private String export(BiFunction<Ops, Operand<TFloat32>, Operand<TFloat32>> model, long... shape)
      throws IOException {
    Path saved = Files.createTempDirectory(folder, "Model ");
    try (Graph graph = Graphs.create();
        Session session = new Session(graph)) {
      Ops tf = Ops.create(graph);
      Operand<TFloat32> pilots = tf.placeholder(TFloat32.class, Placeholder.shape(Shape.of(shape)));
      Signature signature =
          Signature.builder()
              .input("pilots", pilots)
              .output("channel", model.apply(tf, pilots))
              .build();
      SavedModelBundle.exporter(saved.toString())
          .withSession(session)
          .withSignature(signature)
          .export();
    }
    return "saved-model:" + saved;
  }

  private static ReceiverSpec parse(String name) {
    return ReceiverCatalog.onClassPath().parse(name);
  }

  @ParameterizedTest
  @CsvSource({"-1, -1", "1, -1", "-1, 180"})
  void itIsGivenEachPilotInItsPlaceAndItsOutputIsTheChannel(long frames, long subcarriers)
      throws IOException {
    String name = export((tf, pilots) -> tf.math.add(pilots, pilots), frames, 14, subcarriers, 2);
    ReceiverSpec spec = parse(name);
    assertThat(List.of(spec.label(), spec.learned())).containsExactly(name, false);
    List<Pilots> batch =
        IntStream.range(0, 3)
            .mapToObj(cell -> new Link(Bandwidth.PRB_15, Modulation.QPSK, cell, 0))
            .map(
                link ->
                    new Pilots(
                        link.pilots(),
                        new FrontEnd()
                            .observe(new TestSignal(link, 0, 0.1, link.cellId()).samples, link)
                            .pilots()))
            .toList();
    try (ChannelEstimator estimator = spec.estimator(null, Device.CPU)) {
      ChannelEstimator.Estimates estimates = estimator.estimate(batch);
      for (int i = 0; i < batch.size(); i++) {
        Grid channel = Grid.of(Bandwidth.PRB_15);
        estimates.write(i, channel);
        channel.scale(0.5f);
        Grid found = batch.get(i).pattern().newGrid();
        batch.get(i).pattern().gather(channel, found);
        assertThat(found.row(1).im()).isEqualTo(batch.get(i).values().row(1).im());
        assertThat(channel.power() * 14 * 180).isCloseTo(4 * 30, within(0.01));
      }
    }
  }

  @Test
  void aFixedWidthTakesItsOwnBandwidthAlone() throws IOException {
    ReceiverSpec spec = parse(export(SavedModelTest::flat, -1, 14, 300, 2));
    assertThat(spec.whyNot(Bandwidth.PRB_6))
        .get()
        .asString()
        .endsWith("takes frames of 25 PRB, not of 6");
    Link link = new Link(Bandwidth.PRB_25, Modulation.QPSK, 3, 0);
    TestSignal signal = new TestSignal(link, 0, 0.01, 1);
    try (FrameDecoder decoder =
        new FrameDecoder(
            new DecoderSettings(spec, null, List.of(), 0, Device.Choice.CPU), Device.CPU)) {
      List<byte[]> symbols = new ArrayList<>();
      decoder.decode(
          List.of(new Frame("a", 0, 0, link, Samples.float32(signal.samples), null, false, false)),
          any -> null,
          (i, decoded, scores) -> symbols.add(decoded.symbols()));
      assertThat(symbols).containsExactly(signal.symbols);
    }
  }

  @Test
  void anotherSignatureIsRefusedWithTheShapesExpectedAndFound() throws IOException {
    String expected = "float32 [frames, 14, subcarriers, 2]";
    Map.of(
            export(SavedModelTest::flat, -1, 4, 100, 2),
                List.of(expected, "input 'pilots' float32 [None, 4, 100, 2]"),
            export(SavedModelTest::flat, 32, 14, 72, 2), List.of(expected, "[32, 14, 72, 2]"),
            export(SavedModelTest::flat, -1, 14, 64, 2), List.of(expected, "[None, 14, 64, 2]"),
            export((tf, pilots) -> tf.sum(pilots, tf.constant(3)), -1, 14, -1, 2),
                List.of(expected, "output 'channel' float32 [None, 14, None]"),
            export(
                    (tf, pilots) -> tf.concat(List.of(pilots, pilots), tf.constant(2)),
                    -1,
                    14,
                    -1,
                    2),
                List.of("for an input of [2, 14, 72, 2]", "found [2, 14, 144, 2]"))
        .forEach(
            (name, parts) ->
                assertThatThrownBy(() -> parse(name))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(parts.toArray(String[]::new)));
  }

  @Test
  void soIsAFolderWithoutAWholeModel() throws IOException {
    assertThatThrownBy(() -> parse("saved-model:" + folder))
        .hasMessageContaining("model.export(DIR)");
    assertThatThrownBy(() -> parse("saved-model:" + folder.resolve("none")))
        .hasMessageContaining("no such folder");
    Files.writeString(folder.resolve("saved_model.pb"), "not a graph");
    assertThatThrownBy(() -> parse("saved-model:" + folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot load it");
  }
}
