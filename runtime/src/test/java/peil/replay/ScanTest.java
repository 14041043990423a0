package peil.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.Shared;
import peil.adaptation.AdaptationSettings;
import peil.cell.Cell;
import peil.channel.Air;
import peil.channel.Seeds;
import peil.message.Frame;
import peil.ofdm.ComplexVector;
import peil.ofdm.Duplex;
import peil.ofdm.Oscillator;
import peil.ofdm.TddConfiguration;
import peil.receiver.ReceiverKind;
import peil.recording.Datatype;
import peil.recording.Recording;
import peil.recording.RecordingHints;

class ScanTest {
  private static final String AIR = "channel: EPA, speed_kmh: 30, snr_db: 20, cfo_hz: 7000";

  @TempDir Path folder;

  private static Scan scan(Recording recording) throws IOException {
    return Scan.of(recording, null, null, Observer.NONE);
  }

  private static RecordingHints hints(
      double rateHz, @Nullable Double frequencyHz, @Nullable Double offsetHz) {
    return new RecordingHints(
        null, rateHz, null, null, null, null, null, null, null, frequencyHz, offsetHz, null, null);
  }

  @ParameterizedTest
  @CsvSource({
    "4, normal, -1, 0",
    "1, extended, -1, 1",
    "4, extended, 2, 2",
    "1, normal, 0, 3",
    "2, normal, 1, 4",
    "2, extended, 3, 5",
    "1, normal, 4, 6",
    "2, normal, 5, 7",
    "4, normal, 6, 8"
  })
  void everyKindOfCellIsFoundFollowedAndDecoded(int ports, String prefix, int tdd, int id)
      throws Exception {
    Radio radio =
        new Radio(
            folder,
            "prb: 15, sync: true, modulation: qpsk, first_sfn: 77, clock_ppm: -40,"
                + " timing_offset_us: 1234, cell_id: "
                + id
                + ", ports: "
                + ports
                + ", prefix: "
                + prefix
                + (tdd < 0 ? "" : ", duplex: tdd, tdd_config: " + tdd),
            "frames: 102, channel: EVA, speed_kmh: 30, snr_db: 30, cfo_hz: "
                + (11_111 * id - 40_000));
    Replayed played = new Replayed(radio.raw(radio.samples, RecordingHints.NONE), radio.reference);
    assertThat(played.cell)
        .extracting(
            CellReport::id,
            CellReport::ports,
            CellReport::prefix,
            CellReport::tddConfig,
            CellReport::firstSfn,
            CellReport::mibCrcOk)
        .containsExactly(id, ports, prefix, tdd < 0 ? null : tdd, 77, 10L);
    assertThat(played.cell.cfoHz()).isCloseTo(11_111 * id - 40_000, within(100.0));
    assertThat(played.indices)
        .containsExactlyElementsOf(
            LongStream.range(0, 100)
                .filter(index -> tdd < 0 || new TddConfiguration(tdd).downlink(index))
                .boxed()
                .toList());
    assertThat(played.summary.ser()).isLessThan(0.003);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aMirroredSpectrumIsPutRight(int sector) throws Exception {
    Radio radio =
        new Radio(
            folder,
            "prb: 6, sync: true, modulation: qpsk, ports: 2, cell_id: " + (90 + sector),
            "frames: 40, " + AIR);
    ComplexVector swapped = new ComplexVector(radio.samples.length());
    IntStream.range(0, swapped.length())
        .forEach(n -> swapped.set(n, radio.samples.im()[n], radio.samples.re()[n]));
    Replayed played = new Replayed(radio.raw(swapped, RecordingHints.NONE), radio.reference);
    assertThat(List.of(played.cell.id(), played.cell.mirrored()))
        .containsExactly(90 + sector, true);
    assertThat(played.cell.cfoHz()).isCloseTo(7000, within(100.0));
    assertThat(played.summary.ser()).isLessThan(1e-3);
  }

  @Test
  void cellsAreFoundAnywhereInTheBandAndEachCanBeAStream() throws Exception {
    Radio low =
        new Radio(
            folder, "prb: 6, sync: true, cell_id: 11, timing_offset_us: 700", "frames: 45, " + AIR);
    Radio high =
        new Radio(
            folder,
            "prb: 15, sync: true, cell_id: 11, duplex: tdd, occupancy: 0.2",
            "frames: 45, " + AIR);
    ComplexVector both = low.widened(7e6, -2_345_000);
    both.addScaled(high.widened(7e6, 1_500_000), 0.3f);
    Recording recording = low.raw(both, hints(7e6, null, null));
    try (Playback playback =
        new Playback(
            recording, new Playback.Settings(null, 1, false, OptionalDouble.empty(), true))) {
      assertThat(playback.tunings().values())
          .extracting(
              tuning -> Math.round(tuning.cell().cfoHz() / 1e3),
              tuning -> tuning.link().bandwidth().prb())
          .containsExactlyInAnyOrder(tuple(-2338L, 6), tuple(1507L, 15));
      Map<String, Integer> frames = new HashMap<>();
      for (Frame frame = playback.next(); frame != null; frame = playback.next()) {
        frames.merge(frame.stream(), 1, Integer::sum);
      }
      assertThat(frames).containsOnlyKeys("raw-11", "raw-11-2");
      assertThat(frames.values()).containsExactlyInAnyOrder(44, 27);
    }
    assertThat(scan(low.raw(both, hints(7e6, null, 1.45e6))).cells())
        .singleElement()
        .extracting(Cell::duplex)
        .isEqualTo(Duplex.TDD);
    assertThat(scan(low.raw(both, hints(7e6, null, 4e5))).nothingFound())
        .hasMessageContainingAll("within 105 kHz of --offset", "MHz wide at -23");
  }

  @Test
  void aCellThatComesOnLateIsFoundFromItsFirstWholeRadioFrame() throws Exception {
    Radio radio =
        new Radio(
            folder,
            "prb: 6, sync: true, first_sfn: 100",
            "frames: 1300, channel: AWGN, snr_db: 10, cfo_hz: 250000");
    ComplexVector noise = new ComplexVector(1237 * 1920);
    Air.addNoise(noise, 0.1, Seeds.random(1, "noise"));
    noise.copyTo(0, radio.samples, 0, noise.length());
    Replayed played = new Replayed(radio.raw(radio.samples, RecordingHints.NONE), null);
    assertThat(List.of(played.cell.firstSfn(), played.cell.startSample(), played.cell.mibCrcOk()))
        .containsExactly(224, 1240 * 1920L, 6L);
  }

  @Test
  void aCellTooWeakForOneRadioFrameIsFoundOverFour() throws Exception {
    Radio radio =
        new Radio(
            folder,
            "prb: 6, sync: true, ports: 2, cell_id: 400, first_sfn: 9",
            "frames: 240, channel: AWGN, snr_db: -8, cfo_hz: 21000");
    CellReport cell =
        new Replayed(
                radio.raw(radio.samples, RecordingHints.NONE),
                null,
                ReceiverKind.PEIL_WIENER,
                AdaptationSettings.Site.OFF)
            .cell;
    assertThat(List.of(cell.id(), cell.ports())).containsExactly(400, 2);
    assertThat(cell.mibCrcOk()).isLessThan(cell.mibFrames() / 4);
    assertThat(cell.mibPeriodsOk()).isGreaterThan(cell.mibPeriods() / 2);
  }

  /** A radio whose crystal runs 57 ppm fast, tuned 300 kHz above a carrier of 1,815.3 MHz. */
  @ParameterizedTest
  @CsvSource({"57, 12, 0.1", "57, 80, 0.1", "-20, 80, 2"})
  void aKnownCarrierGivesTheClockUnlessThePilotsDisagree(double ppm, int frames, double tolerance)
      throws Exception {
    Radio radio =
        new Radio(
            folder,
            "prb: 6, sync: true, clock_ppm: " + ppm,
            "frames: " + frames + ", channel: AWGN, snr_db: 10, cfo_hz: 0");
    Radio.shift(
        radio.samples,
        0,
        radio.samples.length(),
        (-300e3 - 57 * 1815.6) / radio.rateHz / (1 + 1e-6 * ppm));
    Cell cell = scan(radio.raw(radio.samples, hints(radio.rateHz, 1815.6e6, null))).cells().get(0);
    assertThat(cell.clockPpm()).isCloseTo(ppm, within(tolerance));
    assertThat(cell.frequencyHz()).isCloseTo(ppm == 57 ? 1815.3e6 : 1815.1965e6, within(100.0));
  }

  @Test
  void whenThereIsNoCellTheMessageSaysWhatThereWas() throws Exception {
    Radio plain = new Radio(folder, "prb: 6", "frames: 45, channel: AWGN, snr_db: 20, cfo_hz: 0");
    assertThat(scan(plain.raw(plain.samples, RecordingHints.NONE)).nothingFound())
        .hasMessageContainingAll(
            "its 45 ms hold a signal 1.1",
            "MHz wide at +0 kHz",
            "OFDM symbols as long as LTE's, but no sync signals");
    Radio cell =
        new Radio(
            folder,
            "prb: 15, sync: true, cell_id: 33",
            "frames: 45, channel: AWGN, snr_db: 20, cfo_hz: 0");
    assertThat(scan(cell.raw(cell.samples, hints(2.4e6, null, null))).nothingFound())
        .hasMessageContaining(
            "OFDM symbols of 256 samples, which LTE has at a --sample-rate of about 3.84");
    assertThat(
            scan(cell.raw(Radio.bytes(cell.samples, "ci16_le"), "cf32_le", RecordingHints.NONE))
                .nothingFound())
        .hasMessageContaining("NaN or huge, as bytes of another --datatype are");
    for (int frame = 0; frame < 5; frame++) {
      cell.samples.copyTo(38_400 * frame + 5760, cell.samples, 38_400 * frame + 1920, 1100);
    }
    assertThat(scan(cell.raw(cell.samples, RecordingHints.NONE)).nothingFound())
        .hasMessageContaining("the sync signals of cell 33 at +0 kHz, but no MIB");

    ComplexVector noise = new ComplexVector(90_000);
    assertThat(scan(plain.raw(noise, RecordingHints.NONE)).nothingFound())
        .hasMessageContaining("one constant value");
    Air.addNoise(noise, 0.16, Seeds.random(1, "noise"));
    assertThat(scan(plain.raw(noise, RecordingHints.NONE)).nothingFound())
        .hasMessageEndingWith("hold flat noise at -20 dB of full scale");
    noise.scale(10);
    assertThat(
            scan(plain.raw(Radio.bytes(noise, "cu8"), "cu8", RecordingHints.NONE)).nothingFound())
        .hasMessageContaining("clipping of 17% of the values");
    byte[] random = new byte[200_000];
    new Random(1).nextBytes(random);
    assertThat(scan(plain.raw(random, "ci16_le", RecordingHints.NONE)).nothingFound())
        .hasMessageContaining("spread evenly");
  }

  @Test
  void aSpectrogramShowsAToneInItsPlaceHoweverLongTheRecording() throws Exception {
    ComplexVector tone = new ComplexVector(1920 * 300);
    Oscillator.fill(tone, 0, 2 * Math.PI / 8);
    Arrays.fill(tone.re(), 0, tone.length() / 2, 0);
    Arrays.fill(tone.im(), 0, tone.length() / 2, 0);
    Spectrogram spectrogram = new Spectrogram(1.92e6);
    Scan.of(
        Recording.open(
            Files.write(folder.resolve("tone.cf32"), Radio.bytes(tone, "cf32_le")),
            hints(1.92e6, null, null)),
        null,
        spectrogram,
        Observer.NONE);
    List<double[]> rows = spectrogram.rows();
    assertThat(rows).hasSizeBetween(320, 640);
    assertThat(rows.get(rows.size() / 2 - 2)).containsOnly(0);
    assertThat(rows.get(rows.size() / 2 + 2)[128 + 32]).isCloseTo(1 / 16.0, withinPercentage(1));
  }

  @Test
  void aHundredFilesOfNoiseGiveNoCell() throws Exception {
    for (int seed = 0; seed < 100; seed++) {
      ComplexVector noise = new ComplexVector(1920 * (5 + seed * 2 / 5));
      Air.addNoise(noise, 1, Seeds.random(seed, "noise"));
      Path file = Files.write(folder.resolve("noise.cu8"), Radio.bytes(noise, "cu8"));
      assertThat(scan(Recording.open(file, hints(1.92e6, null, null))).cells())
          .as("seed %d", seed)
          .isEmpty();
    }
  }

  static Stream<String> field() throws IOException {
    return Files.readAllLines(Shared.file("field/index.csv")).stream().skip(1);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("field")
  void recordingsAsPeopleBringThemGiveTheirCell(String row) throws Exception {
    String[] cells = row.split(",", -1);
    List<String> options = List.of(cells[2].split(" ", -1));
    Function<String, Optional<String>> option =
        name ->
            Optional.of(options.indexOf(name)).filter(at -> at >= 0).map(at -> options.get(at + 1));
    Replayed played =
        new Replayed(
            Recording.open(
                Shared.file("field/" + cells[0]),
                RecordingHints.ofSamples(
                    option.apply("--datatype").map(Datatype::parse).orElse(null),
                    option.apply("--sample-rate").map(Double::valueOf).orElse(null),
                    null)),
            null,
            ReceiverKind.PEIL_WIENER,
            cells[1].startsWith("dropped") || cells[1].equals("real-weak")
                ? AdaptationSettings.Site.ON
                : AdaptationSettings.Site.OFF);
    assertThat(
            Stream.of(played.cell.id(), played.cell.prb(), played.cell.ports())
                .map(String::valueOf))
        .containsExactly(Arrays.copyOfRange(cells, 3, 6));
    assertThat(played.interruptions.isEmpty()).isEqualTo(!cells[1].startsWith("dropped"));
    assertThat(played.cell.mirrored()).isEqualTo(cells[1].equals("swapped-iq"));
    assertThat(4 * played.cell.mibPeriodsOk()).isGreaterThanOrEqualTo(3 * played.cell.mibPeriods());
    assertThat(4 * played.cell.mibCrcOk())
        .isGreaterThanOrEqualTo((cells[1].equals("real-weak") ? 1 : 3) * played.cell.mibFrames());
  }
}
