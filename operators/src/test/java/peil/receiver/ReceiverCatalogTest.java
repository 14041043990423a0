package peil.receiver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.adaptation.internal.PluginCheck;
import peil.estimator.Architecture;
import peil.input.BadInputException;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.TestSignal;
import peil.tensor.Device;

class ReceiverCatalogTest {
  private static final Link LINK = new Link(Bandwidth.PRB_6, Modulation.QPSK, 1, 0);
  @TempDir Path folder;

  /** Lists some of the {@link TestProviders}, as an editor on Windows would. */
  private Path jar(String... providers) throws IOException {
    Path jar = Files.createTempFile(folder, "plug in ", ".jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("META-INF/services/" + ReceiverProvider.class.getName()));
      for (String provider : providers) {
        out.write(
            (TestProviders.class.getName() + "$" + provider + " # a receiver\r\n").getBytes(UTF_8));
      }
    }
    return jar;
  }

  @Test
  void ourOwnReceiversComeThroughTheSameInterface() {
    assertThat(ServiceLoader.load(ReceiverProvider.class))
        .extracting(ReceiverProvider::name)
        .containsExactlyElementsOf(ReceiverTest.practical().map(ReceiverKind::label).toList());
    assertThat(
            Stream.of(ReceiverKind.values())
                .filter(ReceiverKind::learned)
                .map(ReceiverKind::architecture))
        .containsExactlyInAnyOrder(Architecture.values());
  }

  @Test
  void aPlugInDecodesAfterTheWayToATask() throws Exception {
    Path jar = jar("Classical", "Learned");
    ReceiverCatalog catalog = ReceiverCatalog.withPlugins(List.of(jar, jar));
    TestSignal signal = new TestSignal(LINK, 0, 0.01, 1);
    for (String name : List.of("MINE", " learner")) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(catalog.parse(name));
      }
      ReceiverSpec arrived =
          (ReceiverSpec)
              new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
      assertThat(arrived.learned()).isEqualTo(name.contains("learner"));
      try (Receiver receiver = arrived.open(null, 2, Device.CPU)) {
        assertThat(receiver.receive(signal.samples, LINK).symbols()).isEqualTo(signal.symbols);
      }
    }
    assertThatThrownBy(() -> ReceiverCatalog.onClassPath().parse("mine"))
        .hasMessageContainingAll("'mine' is not a receiver", "--plugin");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                 | holds no receiver; a plug-in lists its classes in META-INF/services
          Classical,SameName | two receivers are named 'mine': peil.receiver.TestProviders$Classical in
          TakesOurName       | two receivers are named 'oracle': peil's own, and
          BadName            | is named 'My, receiver', but a name has
          Throws             | no licence
          Missing            | TestProviders$Missing not found
          TooLarge           | has 200001 weights, and must have 1 to 200000
          WrongWeights       | 3 weights do not fill
          """)
  void aJarThatWillNotDoIsRefusedWithItsNameAndTheCause(String providers, String cause)
      throws IOException {
    Path jar = jar(providers.isEmpty() ? new String[0] : providers.split(",", -1));
    assertThatThrownBy(() -> ReceiverCatalog.withPlugins(List.of(jar)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(jar.toString(), cause);
  }

  @Test
  void soIsAFileThatIsNoJar() throws IOException {
    byte[] whole = Files.readAllBytes(jar("Classical"));
    Map.of(
            Files.write(folder.resolve("cut.jar"), Arrays.copyOf(whole, whole.length / 2)),
            "cut short",
            folder.resolve("none.jar"),
            "no such file",
            folder,
            "is no file")
        .forEach(
            (file, cause) ->
                assertThatThrownBy(() -> ReceiverCatalog.withPlugins(List.of(file)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause));
  }

  @Test
  void aModelNamesNoCode() throws IOException {
    Model like = new TestProviders.Learned().untrained(1);
    for (String name :
        List.of(
            "learner",
            TestProviders.Learned.class.getName(),
            "saved-model:" + folder,
            jar("Learned").toString())) {
      Model model = new Model(name, 1, 0, "", like.layout(), like.weights());
      assertThatThrownBy(() -> ReceiverCatalog.onClassPath().forModel(model))
          .hasMessageContaining("which is not a receiver here");
    }
  }

  @Test
  void anEstimateThatIsNoNumberLeavesTheFiguresFinite() throws IOException {
    ReceiverSpec spec = ReceiverCatalog.withPlugins(List.of(jar("NotANumber"))).parse("mine");
    try (Receiver receiver = spec.open(null, 2, Device.CPU)) {
      Decoded decoded = receiver.receive(new TestSignal(LINK, 0, 0.01, 1).samples, LINK);
      assertThat(decoded.cfoHz() + decoded.equalized().energy()).isFinite();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          Fails        | the receiver mine failed on a frame of 6 PRB: java.lang.ArrayIndexOutOfBoundsException
          ReturnsNull  | the receiver mine failed to open its estimator: java.lang.NullPointerException: it returned null
          TooWide      | expected each part of the channel as [1, 14, 72] and one CFO for each frame; found [1, 14, 144]
          UnusedTensor | the receiver learner failed to take a training step: its tensor 'spare' does not reach the channel
          """)
  void aPlugInsMistakeIsReportedAsItsOwn(String provider, String message) throws IOException {
    List<ReceiverSpec> all = ReceiverCatalog.withPlugins(List.of(jar(provider))).all();
    ReceiverSpec spec = all.get(all.size() - 1);
    assertThatThrownBy(
            () -> {
              PluginCheck.trains(spec);
              try (Receiver receiver = spec.open(null, 0, Device.CPU)) {
                receiver.receive(new TestSignal(LINK, 0, 0.01, 1).samples, LINK);
              }
            })
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPlugInStartsEachFrameFromZeros() throws IOException {
    try (Receiver receiver =
        ReceiverCatalog.withPlugins(List.of(jar("Accumulates")))
            .parse("mine")
            .open(null, 0, Device.CPU)) {
      for (int frame = 0; frame < 2; frame++) {
        assertThat(
                receiver
                    .receive(new TestSignal(LINK, 0, 0.01, 1).samples, LINK)
                    .channel()
                    .row(0)
                    .energy())
            .isEqualTo(1);
      }
    }
  }
}
