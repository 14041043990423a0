package peil.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import peil.Shared;
import peil.adaptation.AdaptationSettings;
import peil.cell.Cell;
import peil.input.BadInputException;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.Place;
import peil.message.Samples;
import peil.message.SoftOutput;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.receiver.ReceiverKind;
import peil.receiver.SoftBits;
import peil.recording.Datatype;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.recording.RecordingWriter;
import peil.recording.SampleReader;
import peil.sampling.Resampler;
import peil.sampling.SampleWindow;
import peil.scenario.ScenarioReader;
import peil.score.Score;
import peil.score.Totals;
import peil.stream.DecoderSettings;
import peil.stream.FrameDecoder;
import peil.tensor.Device;

/** From a file to decoded frames and MIBs, with the library's decoder in place of the job. */
class PlaybackTest {
  @TempDir Path folder;

  private record Played(
      CellReport cell, Totals totals, List<Long> indices, List<String> warnings) {}

  private static RecordingHints raw(String datatype, double rate, Integer cellId) {
    return new RecordingHints(Datatype.parse(datatype), rate, cellId, null, null, null, null, null);
  }

  private Path simulate(String name, String stream, int frames, String segment) throws IOException {
    RecordingWriter.write(
        ScenarioReader.parse(
            "test",
            "streams: [{id: "
                + name
                + ", "
                + stream
                + ", segments: [{frames: "
                + frames
                + ", "
                + segment
                + "}]}]"),
        folder.resolve(name));
    return folder.resolve(name + ".sigmf-data");
  }

  private static Played play(Recording recording, Playback.Settings settings, int maxFrames)
      throws IOException {
    return play(recording, settings, maxFrames, 3);
  }

  private static Played play(
      Recording recording, Playback.Settings settings, int maxFrames, int refine)
      throws IOException {
    try (Playback playback = new Playback(recording, settings);
        FrameDecoder decoder =
            new FrameDecoder(
                new DecoderSettings(
                    ReceiverKind.PEIL_WIENER, null, List.of(), refine, Device.Choice.CPU),
                Device.CPU)) {
      MibCounter mibs = new MibCounter(playback.tuning().cell(), playback.tuning().link());
      List<Totals> scores = new ArrayList<>();
      List<Long> indices = new ArrayList<>();
      for (Frame next = playback.next();
          next != null && indices.size() < maxFrames;
          next = playback.next()) {
        Frame frame = next;
        indices.add(frame.index());
        decoder.decode(
            List.of(frame),
            any -> null,
            (i, decoded, score) -> {
              scores.add(score.get().get(0));
              assertThat(
                      FrameDecoder.evidence(
                                  frame,
                                  decoded,
                                  frame.sentSymbols(),
                                  AdaptationSettings.DEFAULT,
                                  true)
                              .example()
                          != null)
                  .isEqualTo(frame.trainable());
              mibs.symbols(
                  new DecodedFrame(
                      "",
                      frame.index(),
                      new Place(0, 0),
                      0,
                      0,
                      frame.link().modulation(),
                      "",
                      "",
                      0,
                      0,
                      decoded.symbols(),
                      frame.link().broadcasts()
                          ? SoftOutput.of(decoded.equalized(), SoftBits.of(decoded))
                          : null));
            });
      }
      Totals totals =
          new Totals(
              "",
              false,
              scores.size(),
              scores.stream().map(Totals::labelled).reduce(Score.NONE, Score::plus),
              scores.stream().map(Totals::unlabelled).reduce(Score.NONE, Score::plus),
              0,
              0);
      return new Played(mibs.report(), totals, indices, playback.warnings());
    }
  }

  private static Played play(Recording recording) throws IOException {
    return play(recording, Playback.Settings.ONCE, Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 15, 100, -98000, 'EVA, speed_kmh: 120'",
    "2, 25, -100, 100000, 'ETU, speed_kmh: 60'"
  })
  void aCellIsFoundAndFollowedThoughTheRadioIsFarOff(
      int ports, int prb, int ppm, int cfoHz, String channel) throws IOException {
    Path data =
        simulate(
            "a",
            "cell_id: 443, sync: true, first_sfn: 1021, timing_offset_us: 3456.7, ports: "
                + ports
                + ", prb: "
                + prb
                + ", clock_ppm: "
                + ppm,
            300,
            "snr_db: 30, cfo_hz: " + cfoHz + ", channel: " + channel);
    Played played =
        play(
            Recording.open(data, RecordingHints.NONE),
            new Playback.Settings(folder.resolve("a.symbols"), 1, false, OptionalDouble.empty()),
            999);
    assertThat(played.cell)
        .extracting(
            CellReport::id,
            CellReport::ports,
            CellReport::prb,
            CellReport::firstSfn,
            CellReport::mibFrames,
            CellReport::mibCrcOk)
        .containsExactly(443, ports, prb, 1021, 30L, 30L);
    assertThat(played.cell.cfoHz()).isCloseTo(cfoHz, within(150.0));
    assertThat(played.cell.clockPpm()).isCloseTo(ppm, within(5.0));
    assertThat(played.cell.startSample() * 1e6 / Bandwidth.ofPrb(prb).sampleRateHz())
        .isCloseTo(3457, within(1.0));
    assertThat(played.totals.labelled().ser()).isLessThan(0.025);
  }

  @Test
  void aWideCellWithEmptyElementsIsReadAtAnOddRateBesideAnotherAndADcOffset() throws IOException {
    ComplexVector sum = new ComplexVector(3000 * 50);
    for (int cell : new int[] {10, 77}) {
      Path data =
          simulate(
              "c" + cell,
              "cell_id: "
                  + cell
                  + ", prb: 25, sync: true, ports: 2, occupancy: 0.1, timing_offset_us: "
                  + 30 * cell,
              50,
              "channel: AWGN, snr_db: 30, cfo_hz: 20000");
      ComplexVector part = sum.copy();
      try (SampleReader reader = Recording.open(data, RecordingHints.NONE).read()) {
        new Resampler(7.68e6, 3e6, 1e6).read(new SampleWindow(reader), 0, 7.68 / 3, 0, part);
      }
      sum.addScaled(part, cell == 10 ? 1 : 0.5f);
    }
    IntStream.range(0, sum.length()).forEach(n -> sum.re()[n] += 3);
    Path mixed = Files.write(folder.resolve("mixed.cf32"), Samples.float32(sum).toByteArray());

    try (Playback playback =
        new Playback(Recording.open(mixed, raw("cf32_le", 3e6, null)), Playback.Settings.ONCE)) {
      assertThat(List.of(playback.tuning().cell().id(), playback.tuning().link().bandwidth().prb()))
          .containsExactly(10, 6);
      assertThat(playback.tuning().others()).extracting(Cell::id).containsExactly(77);
    }
    Played picked = play(Recording.open(mixed, raw("cf32_le", 3e6, 77)));
    assertThat(picked.cell)
        .extracting(CellReport::id, CellReport::prb, CellReport::mibCrcOk)
        .containsExactly(77, 25, 5L);
    assertThatThrownBy(() -> play(Recording.open(mixed, raw("cf32_le", 3e6, 5))))
        .hasMessageContaining("it has cell 10, cell 77");
  }

  @Test
  void emptyElementsEnterNoFigure() throws IOException {
    Played played =
        play(
            Recording.open(
                simulate("a", "prb: 6, sync: true, occupancy: 0", 20, "channel: AWGN, snr_db: 30"),
                RecordingHints.NONE));
    assertThat(played.totals.unlabelled().symbols()).isEqualTo(2 * 240);
    assertThat(played.totals.unlabelled().evm()).isCloseTo(Math.sqrt(1e-3), withinPercentage(30));
  }

  @Test
  void aPartLoadedRecordingIsScoredOnItsOccupiedElements() throws IOException {
    Path data =
        simulate(
            "a",
            "prb: 25, sync: true, ports: 2, occupancy: 0.5",
            100,
            "channel: EVA, speed_kmh: 60, snr_db: 30");
    Score score =
        play(
                Recording.open(data, RecordingHints.NONE),
                new Playback.Settings(
                    folder.resolve("a.symbols"), 1, false, OptionalDouble.empty()),
                999)
            .totals
            .labelled();
    assertThat((double) score.symbols()).isCloseTo(100 * 25 * 152 / 2.0, withinPercentage(5));
    assertThat(score.ser()).isLessThan(0.002);
  }

  @Test
  void theCellIsFoundAgainAfterDroppedSamplesAndInEachPassOfALoop() throws IOException {
    byte[] whole =
        Files.readAllBytes(
            simulate("a", "prb: 6, sync: true", 400, "channel: EPA, speed_kmh: 30, snr_db: 20"));
    int cut = 8 * 1920 * 120;
    System.arraycopy(whole, cut + 8 * 4321, whole, cut, whole.length - cut - 8 * 4321);
    Recording broken =
        Recording.open(Files.write(folder.resolve("b.cf32"), whole), raw("cf32_le", 1.92e6, null));
    Played once = play(broken);
    assertThat(once.warnings).anyMatch(warning -> warning.contains("lost 1 time,"));
    assertThat(once.cell.mibCrcOk()).isGreaterThanOrEqualTo(30);
    Played twice =
        play(
            broken,
            new Playback.Settings(null, Long.MAX_VALUE, false, OptionalDouble.empty()),
            2 * once.indices.size());
    assertThat(twice.cell.mibCrcOk()).isEqualTo(2 * once.cell.mibCrcOk());
    assertThat(twice.indices).isSorted().doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({
    "true, 30, ci16_le, ms hold",
    "true, 30, cf32_be, --datatype",
    "true, -30, cf32_le, flat noise",
    "false, 30, cf32_le, --start"
  })
  void aWrongDatatypeNoiseOrNoSyncSignalsGiveNoCell(
      boolean sync, int snrDb, String datatype, String seen) throws IOException {
    Path data =
        Files.move(
            simulate("a", "prb: 6, sync: " + sync, 30, "channel: AWGN, snr_db: " + snrDb),
            folder.resolve("raw"));
    assertThatThrownBy(() -> play(Recording.open(data, raw(datatype, 1.92e6, null))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("no cell found", seen);
  }

  static Stream<String> captures() throws IOException {
    return Files.readAllLines(Shared.file("captures/index.csv")).stream().skip(1);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("captures")
  void realCellsAreReadAsASeparateDecoderReadThem(String row) throws IOException {
    String[] cells = row.split(",", -1);
    Recording recording =
        Recording.open(
            Shared.file("captures/" + cells[0]), raw(cells[1], Double.parseDouble(cells[2]), null));
    if (cells[3].isEmpty()) {
      assertThatThrownBy(() -> play(recording)).hasMessageContaining("no cell found");
      return;
    }
    Played played = play(recording, Playback.Settings.ONCE, 80);
    assertThat(
            Stream.of(
                    played.cell.id(),
                    played.cell.ports(),
                    played.cell.prb(),
                    played.cell.firstSfn())
                .map(String::valueOf))
        .containsExactly(Arrays.copyOfRange(cells, 3, 7));
    assertThat(played.cell.cfoHz()).isCloseTo(Double.parseDouble(cells[8]), within(150.0));
    assertThat(played.cell.mibCrcOk())
        .isGreaterThanOrEqualTo(Long.parseLong(cells[10].split("/", -1)[0]));
  }

  @ParameterizedTest
  @CsvSource({"rtlsdr-1860mhz-1s.cu8, -100", "rtlsdr-1860mhz-1s.cu8, -3", "rtlsdr-796mhz.cu8, 6"})
  void refinementLosesNoMibOfARealCell(String file, double noiseDb) throws IOException {
    Recording recording = Recording.open(Shared.file("captures/" + file), raw("cu8", 1.92e6, null));
    Playback.Settings noisy = new Playback.Settings(null, 1, false, OptionalDouble.of(noiseDb));
    assertThat(play(recording, noisy, 999, 3).cell.mibCrcOk())
        .isPositive()
        .isGreaterThanOrEqualTo(play(recording, noisy, 999, 0).cell.mibCrcOk());
  }
}
