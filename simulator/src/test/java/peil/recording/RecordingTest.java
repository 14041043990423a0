package peil.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.input.BadInputException;
import peil.message.Frame;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.scenario.Scenario;
import peil.scenario.ScenarioReader;
import peil.source.FrameSource;

class RecordingTest {
  private static final Scenario SCENARIO =
      ScenarioReader.parse(
          "test",
          "streams: [{id: ../x, cell_id: 5, prb: 6, modulation: 64qam, segments: [{frames: 3,"
              + " channel: EPA, speed_kmh: 5, snr_db: 20}]}]");

  @TempDir Path folder;

  private static RecordingHints raw(String datatype, double rate, Integer cell, Long start) {
    return new RecordingHints(Datatype.parse(datatype), rate, cell, start, null, null);
  }

  private static ComplexVector samples(Frame frame) {
    ComplexVector samples = new ComplexVector(1920);
    frame.samples().copyTo(samples);
    return samples;
  }

  @ParameterizedTest
  @ValueSource(strings = {"my run.sigmf-meta", "my run.sigmf-data", "my run"})
  void aWrittenScenarioReadsBackAsItsFramesByAnyName(String name) throws IOException {
    RecordingWriter.write(SCENARIO, folder.resolve("my run"));
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("my run.sigmf-meta", "my run.sigmf-data", "my run.symbols");
    Recording recording = Recording.open(folder.resolve(name), RecordingHints.NONE);
    try (FrameSource expected = SCENARIO.open();
        FrameSource read = recording.read(folder.resolve("my run.symbols"))) {
      for (Frame frame = expected.next(); frame != null; frame = expected.next()) {
        Frame actual = read.next();
        assertThat(List.of(actual.stream(), actual.link(), actual.last()))
            .isEqualTo(List.of("my run", frame.link(), frame.last()));
        assertThat(actual.sentSymbols()).isEqualTo(frame.sentSymbols());
        assertThat(samples(actual).re()).isEqualTo(samples(frame).re());
      }
      assertThat(read.next()).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cf32_le, 0000003f000080be, 0.5, -0.25",
    "cf32_be, 3f000000be800000, 0.5, -0.25",
    "cf64_le, 000000000000e03f000000000000d0bf, 0.5, -0.25",
    "ci32_be, 40000000e0000000, 0.5, -0.25",
    "ci16_le, 004000e0, 0.5, -0.25",
    "ci16_be, 4000e000, 0.5, -0.25",
    "ci8, 40e0, 0.5, -0.25",
    "cu8, ff00, 0.99609375, -0.99609375",
    "cu16_le, 00c00060, 0.5, -0.25",
    "cu32_be, c000000060000000, 0.5, -0.25"
  })
  void eachDatatypeIsDecodedFromTheStartSample(String datatype, String hex, float re, float im)
      throws IOException {
    byte[] sample = HexFormat.of().parseHex(hex);
    byte[] bytes = new byte[(5 + 1920 + 9) * sample.length];
    System.arraycopy(sample, 0, bytes, 5 * sample.length, sample.length);
    Recording recording =
        Recording.open(Files.write(folder.resolve("a.iq"), bytes), raw(datatype, 1.92e6, 1, 5L));
    assertThat(List.of(recording.frames(), recording.leftoverSamples())).containsExactly(1L, 9L);
    try (FrameSource frames = recording.read(null)) {
      ComplexVector samples = samples(frames.next());
      assertThat(new float[] {samples.re()[0], samples.im()[0]})
          .containsExactly(new float[] {re, im}, within(2e-5f));
    }
  }

  @Test
  void whatIsMissingOrWrongIsNamedWithItsFlag() throws IOException {
    Path file = Files.write(folder.resolve("a.iq"), new byte[8000]);
    Map.of(
            "--datatype", RecordingHints.NONE,
            "--sample-rate", raw("ci8", 2e6, 1, 0L),
            "--cell-id", raw("ci8", 1.92e6, null, 0L),
            "--start", raw("ci8", 1.92e6, 1, null),
            "cell id 504", raw("ci8", 1.92e6, 504, 0L),
            "no frame of 1920 starts at sample 3000", raw("ci8", 1.92e6, 1, 3000L),
            "50 PRB takes 15.36 Msps",
                new RecordingHints(Datatype.parse("ci8"), 1.92e6, 1, 0L, Bandwidth.PRB_50, null))
        .forEach(
            (text, hints) ->
                assertThatThrownBy(() -> Recording.open(file, hints))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cf32_le              | rf32_le                | real-valued
          "core:recorder"      | "core:num_channels": 2, "x" | one channel
          "core:frequency"     | "core:header_bytes"    | header_bytes
          "core:sample_rate"   | "x"                    | --sample-rate
          "global"             | global                 | :2: not valid JSON
          """)
  void metadataThatCannotBeHonouredIsRefused(String right, String wrong, String message)
      throws IOException {
    Path meta = RecordingWriter.write(SCENARIO, folder).get(0);
    Files.writeString(meta, Files.readString(meta).replace(right, wrong));
    assertThatThrownBy(() -> Recording.open(meta, RecordingHints.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aReferenceForAnotherLinkIsRefused() throws IOException {
    Path meta = RecordingWriter.write(SCENARIO, folder).get(0);
    Recording asQpsk =
        Recording.open(meta, new RecordingHints(null, null, null, null, null, Modulation.QPSK));
    assertThatThrownBy(() -> asQpsk.read(folder.resolve("recording.symbols")))
        .hasMessageContaining("--modulation");
    assertThatThrownBy(() -> asQpsk.read(meta)).hasMessageContaining("carry 2880");
  }

  @Test
  void anUnfinishedFileLeavesTheOldOneAndNothingElse() throws IOException {
    Path path = Files.writeString(folder.resolve("out"), "old");
    try (PendingFile file = new PendingFile(path)) {
      file.write(new byte[100_000]);
    }
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void version1OfTheMetadataExtensionIsRead() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/formats/recording-v1.sigmf-meta")) {
      Files.copy(in, folder.resolve("a.sigmf-meta"));
    }
    Files.write(folder.resolve("a.sigmf-data"), new byte[8 * 1920]);
    assertThat(Recording.open(folder.resolve("a"), RecordingHints.NONE).link())
        .isEqualTo(new Link(Bandwidth.PRB_6, Modulation.QPSK, 7, 0));
  }
}
