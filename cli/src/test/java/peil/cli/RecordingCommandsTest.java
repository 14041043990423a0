package peil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.Shared;

/** The commands that read a recording without Kafka or Flink. */
class RecordingCommandsTest {
  private static final String CELL =
      "sync: true, prb: 6, cell_id: 99, ports: 2, first_sfn: 500, clock_ppm: 40, timing_offset_us:"
          + " 2500";

  @TempDir Path folder;

  private Path simulate(String stream, String segment) throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"),
            "streams: [{id: a, "
                + stream
                + ", segments: [{channel: EVA, speed_kmh: 30, snr_db: 25, cfo_hz: "
                + (stream.contains("sync") ? -33_000 : 900)
                + ", "
                + segment
                + "}]}]");
    assertThat(
            Output.of("simulate", scenario.toString(), "--out", folder.resolve("rec").toString())
                .status())
        .isZero();
    return folder.resolve("rec.sigmf-meta");
  }

  private Output lockstep(Path recording, String... options) {
    return Output.of(
        Stream.concat(
                Stream.of(
                    "replay",
                    recording.toString(),
                    "--lockstep",
                    "--json",
                    "--log",
                    folder.resolve("log").toString()),
                Stream.of(options))
            .toArray(String[]::new));
  }

  @Test
  void aScanListsDrawsAndAnnotatesEachCell() throws IOException {
    simulate(
        CELL,
        "frames: 60, neighbours: [{cell_id: 200, power_db: -2, timing_us: 1234, sync: true,"
            + " occupancy: 0}]");
    byte[] samples = Files.readAllBytes(folder.resolve("rec.sigmf-data"));
    Path raw =
        Files.write(
            folder.resolve("a b_806MHz_1.92Msps.cfile"),
            ByteBuffer.allocate(samples.length + 40).put(40, samples).array());
    Output scan =
        Output.of(
            "scan",
            raw.toString(),
            "--skip",
            "40",
            "--json",
            "--plot",
            folder.resolve("a.png").toString(),
            "--annotate");
    assertThat(scan.status()).as(scan.err()).isZero();
    assertThat(scan.err())
        .startsWith(
            "Assuming --datatype cf32_le --sample-rate 1.92e6 --frequency 806e6, from the file's"
                + " name.");
    assertThat(scan.json())
        .extracting(
            cell ->
                cell.get("id").asInt()
                    + " "
                    + cell.get("duplex").asText()
                    + " "
                    + cell.get("prefix").asText()
                    + " "
                    + cell.get("mirrored"))
        .containsExactlyInAnyOrder("99 fdd normal false", "200 fdd normal false");
    BufferedImage plot = ImageIO.read(folder.resolve("a.png").toFile());
    assertThat(IntStream.range(0, plot.getWidth()).map(x -> plot.getRGB(x, plot.getHeight() / 2)))
        .as("the sides of a cell's frame")
        .contains(Color.RED.getRGB());

    Path annotated = folder.resolve("a b_806MHz_1.92Msps-cells.sigmf-meta");
    JsonNode annotation = new ObjectMapper().readTree(annotated.toFile()).get("annotations").get(0);
    assertThat(annotation.get("core:label").asText()).isEqualTo("LTE cell 99");
    assertThat(annotation.get("core:sample_start").asLong()).isCloseTo(4800, within(3L));
    assertThat(annotation.get("core:freq_lower_edge").asDouble())
        .isCloseTo(806e6 - 33e3 - 540e3, within(200.0));
    assertThat(Output.of("scan", annotated.toString(), "--json").out()).isEqualTo(scan.out());
    Output.of("scan", folder.resolve("rec").toString(), "--annotate", annotated.toString())
        .assertOneLine(2, "is there already");
    Output.of(
            "scan",
            folder.resolve("rec").toString(),
            "--plot",
            folder.resolve("rec.sigmf-data").toString())
        .assertOneLine(2, "would overwrite");

    JsonNode summary = lockstep(annotated, "--all-cells", "--receiver", "lmmse").summary();
    assertThat(summary.get("cells"))
        .extracting(
            cell ->
                cell.get("stream").asText().replaceFirst(".*-", "") + " " + cell.get("mib_frames"))
        .containsExactlyInAnyOrder("99 6", "200 6");
  }

  @Test
  void aRecordingWithoutACellEndsInStatus2AndStillGetsItsPlot() throws IOException {
    Path plain = simulate("prb: 6", "frames: 20");
    Output scan =
        Output.of(
            "scan",
            plain.toString(),
            "--plot",
            folder.resolve("a.png").toString(),
            "--annotate",
            folder.resolve("a.sigmf-meta").toString());
    scan.assertOneLine(2, "no cell found", "no sync signals");
    assertThat(folder.toFile().list()).contains("a.png").doesNotContain("a.sigmf-meta");
  }

  @Test
  void inLockstepAFileAlwaysGivesTheSameResult() throws IOException {
    Path recording = simulate(CELL, "frames: 200, spurs: [{hz: 100e3, power_db: -5}]");
    Path data = folder.resolve("rec.sigmf-data");
    byte[] whole = Files.readAllBytes(data);
    Files.write(
        data,
        ByteBuffer.allocate(whole.length - 8 * 60)
            .put(whole, 0, 8 * 300_000)
            .put(whole, 8 * 300_060, whole.length - 8 * 300_060)
            .array());
    String[] options = {
      "--reference",
      folder.resolve("rec.symbols").toString(),
      "--compare",
      "peil-wiener",
      "--symbols",
      folder.resolve("out").toString()
    };
    Output first = lockstep(recording, options);
    byte[] symbols = Files.readAllBytes(folder.resolve("out"));
    assertThat(first.summary().get("ser").asDouble())
        .isLessThan(0.6 * first.summary().get("compare").get(0).get("ser").asDouble());
    assertThat(first.json("site").get(0).get("spurs").get(0).get("hz").asDouble())
        .isCloseTo(100e3, within(30.0));
    assertThat(first.json("interruption"))
        .singleElement()
        .satisfies(
            gap -> assertThat(gap.get("missing_samples").asLong()).isCloseTo(60, within(1L)));
    assertThat(first.err()).containsOnlyOnce("are missing; the frames go on at index 154");
    assertThat(lockstep(recording, options).out()).isEqualTo(first.out());
    assertThat(folder.resolve("out")).hasBinaryContent(symbols);
  }

  @Test
  void aStreamWithoutSyncSignalsStatesItsPrefixAndPorts() throws IOException {
    JsonNode summary =
        lockstep(
                simulate("prb: 6, ports: 4, prefix: extended, modulation: qpsk", "frames: 10"),
                "--receiver",
                "ls",
                "--reference",
                folder.resolve("rec.symbols").toString())
            .summary();
    assertThat(summary.get("symbols").asLong()).isEqualTo(10 * 6 * 120);
    assertThat(summary.get("ser").asDouble()).isLessThan(0.01);
  }

  @Test
  void aRealBaseStationsBroadcastChannelIsDecoded() throws Exception {
    Path out = folder.resolve("out.bin");
    JsonNode summary =
        lockstep(
                Shared.file("captures/enb-1.4mhz.cf32"),
                "--datatype",
                "cf32_le",
                "--sample-rate",
                "1.92e6",
                "--cell-id",
                "1",
                "--start",
                "0",
                "--prb",
                "6",
                "--modulation",
                "qpsk",
                "--receiver",
                "peil-gaussian",
                "--symbols",
                out.toString())
            .summary();
    assertThat(summary.get("ser").isNull()).isTrue();
    byte[] decoded = Files.readAllBytes(out);
    assertThat(
            Files.readAllLines(Shared.file("captures/enb-1.4mhz.pbch.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1)))
        .hasSize(240)
        .allSatisfy(
            cells ->
                assertThat(decoded[Integer.parseInt(cells[0])])
                    .isEqualTo(Byte.parseByte(cells[1])));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replay --lockstep --rate 100     | no --rate
          replay --lockstep --dashboard    | without Kafka and Flink
          replay --all-cells --symbols out | holds one cell
          replay --all-cells --cell-id 3   | --all-cells searches for every cell
          scan --offset 1e6                | within the 0.96 MHz
          scan --skip=-1                   | --skip must be
          scan --gain 20                   | --gain is for rtl_tcp
          scan --seconds 0                 | more than 0
          scan --frequency NaN             | --frequency
          """)
  void optionsThatDoNotFitAreRefused(String command, String message) throws IOException {
    Path raw = Files.write(folder.resolve("a_1920ksps.bin"), new byte[100]);
    Output.of(
            Stream.concat(
                    Stream.of(command.split(" ", -1)),
                    Stream.of(raw.toString(), "--datatype", "cu8", "--sample-rate", "1.92e6"))
                .toArray(String[]::new))
        .assertOneLine(2, message);
  }

  @Test
  void aDatatypeThatTheNameContradictsIsPointedOut() throws IOException {
    byte[] noise = new byte[40_000];
    new Random(1).nextBytes(noise);
    String file = Files.write(folder.resolve("a.cu8"), noise).toString();
    Output.of("scan", file, "--sample-rate", "1.92e6", "--datatype", "ci8")
        .assertOneLine(2, "no cell found", "read as ci8, although its name suggests cu8");
    assertThat(Output.of("scan", file, "--sample-rate", "1.92e6", "--datatype", "cu8").err())
        .contains("no cell found")
        .doesNotContain("suggests");
  }
}
