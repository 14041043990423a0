package peil.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.channel.Air;
import peil.channel.Seeds;
import peil.ofdm.ComplexVector;
import peil.recording.RecordingHints;

/**
 * A frame that is scored against the wrong place of the reference has an SER of 0.75, so a low one
 * shows that the indices are true.
 */
class InterruptionsTest {
  private static final String CELL =
      "cell_id: 310, prb: 6, sync: true, ports: 2, modulation: qpsk, first_sfn: 1015, clock_ppm:"
          + " 61, timing_offset_us: 2630";
  private static final String AIR = "channel: EPA, speed_kmh: 5, snr_db: 25, cfo_hz: -48700";

  @TempDir Path folder;

  private Radio radio(int frames) throws IOException {
    return new Radio(folder, CELL, "frames: " + frames + ", " + AIR);
  }

  private static Replayed withBytesLost(Radio radio, String datatype, int from, int count)
      throws Exception {
    byte[] left = Radio.without(Radio.bytes(radio.samples, datatype), from, count);
    return new Replayed(radio.raw(left, datatype, RecordingHints.NONE), radio.reference);
  }

  @ParameterizedTest
  @CsvSource({
    "5, 200500",
    "21, 200900",
    "50, 201300",
    "64, 201700",
    "75, 202100",
    "1920, 203000",
    "4321, 208000",
    "9600, 212000",
    "200000, 190000",
    "1000, 30000",
    "64, 100000"
  })
  void aGapIsPlacedAndMeasuredAndCostsOnlyItsOwnFrames(int gap, int at) throws Exception {
    Radio radio = radio(150 + gap / 1920);
    Replayed played = withBytesLost(radio, "cu8", 2 * at, 2 * gap);
    assertThat(played.interruptions)
        .singleElement()
        .satisfies(
            found -> {
              assertThat(found.kind()).isEqualTo("gap");
              assertThat(found.sample()).isCloseTo(at, within(700L));
              assertThat(found.missingSamples()).isCloseTo(gap, within(1L));
              assertThat(played.warnings).contains(found.message());
            });
    assertThat(played.indices.size()).isBetween(144, 147);
    assertThat(played.summary.ser()).isLessThan(1e-4);
    assertThat(played.cell.clockPpm()).isCloseTo(61, within(2.0));
    assertThat(played.cell.firstSfn()).isEqualTo(1015);
  }

  @Test
  void aGapOfWholeRadioFramesShowsInTheMib() throws Exception {
    Radio radio = radio(180);
    Replayed played = withBytesLost(radio, "cu8", 2 * 196_000, 2 * 57_604);
    assertThat(played.interruptions)
        .singleElement()
        .satisfies(found -> assertThat(found.missingSamples()).isCloseTo(57_604, within(2L)));
    assertThat(played.indices).endsWith(176L).contains(98L, 131L).doesNotContain(110L);
  }

  @Test
  void aRecordingJoinedToItselfGoesOnWithLaterIndices() throws Exception {
    Radio radio = radio(100);
    byte[] once = Radio.bytes(radio.samples, "cu8");
    Replayed played =
        new Replayed(
            radio.raw(
                ByteBuffer.allocate(2 * once.length).put(once).put(once).array(),
                "cu8",
                RecordingHints.NONE),
            null);
    // The recording begins with the silence of its timing offset.
    assertThat(played.interruptions)
        .extracting(InterruptionReport::kind)
        .containsExactly("dropout", "gap");
    assertThat(played.interruptions.get(1).message()).contains("falls back by 192000 samples");
    assertThat(played.indices).isSorted().doesNotHaveDuplicates().allMatch(index -> index < 220);
    assertThat(played.cell.mibCrcOk()).isEqualTo(20);
  }

  @ParameterizedTest
  @CsvSource({
    "cu8, 2, 1",
    "ci16_le, 4, 1",
    "ci16_le, 4, 2",
    "ci16_le, 4, 3",
    "cf32_le, 8, 3",
    "cf32_le, 8, 4",
    "cf32_le, 8, 5"
  })
  void iAndQArePairedAnewAfterLostBytes(String datatype, int perSample, int lost) throws Exception {
    Radio radio = radio(200);
    Replayed played = withBytesLost(radio, datatype, perSample * 200_000, lost);
    assertThat(played.interruptions)
        .singleElement()
        .satisfies(
            found -> {
              assertThat(found.kind()).isEqualTo("lost_byte");
              assertThat(found.sample()).isCloseTo(200_000, within(4096L));
            });
    assertThat(played.indices.size()).isGreaterThan(192);
    assertThat(played.summary.ser()).isLessThan(1e-4);
  }

  @ParameterizedTest
  @CsvSource({"cu8, 129", "ci16_le, 1", "ci16_le, 58", "cf32_le, 51", "cf32_le, 70001"})
  void aHeaderOfAnyLengthIsGotPast(String datatype, int length) throws Exception {
    Radio radio = radio(90);
    byte[] samples = Radio.bytes(radio.samples, datatype);
    byte[] header = new byte[length];
    new Random(length).nextBytes(header);
    Replayed played =
        new Replayed(
            radio.raw(
                ByteBuffer.allocate(length + samples.length).put(header).put(samples).array(),
                datatype,
                RecordingHints.NONE),
            radio.reference);
    assertThat(List.of(played.cell.firstSfn(), played.cell.mirrored(), played.cell.mibCrcOk()))
        .containsExactly(1015, false, 9L);
    assertThat(played.summary.ser()).isLessThan(1e-4);
    assertThat(played.warnings).anyMatch(warning -> warning.contains("behind a header"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeclaredGapAndARetuningKeepEveryLaterFrameInItsPlace(boolean searched) throws Exception {
    Radio radio =
        new Radio(
            folder,
            "cell_id: 5, prb: 6, modulation: qpsk, sync: " + searched,
            "frames: 200, channel: EPA, speed_kmh: 5, snr_db: 25, cfo_hz: 900");
    Radio.shift(radio.samples, 300_123, radio.samples.length(), -150e3 / radio.rateHz);
    Replayed played =
        new Replayed(
            radio.sigmf(
                Radio.without(Radio.bytes(radio.samples, "cf32_le"), 8 * 200_000, 8 * 40_123),
                ", 'peil:modulation': 'qpsk'"
                    + (searched ? "" : ", 'peil:cell_id': 5, 'peil:start_sample': 0"),
                "{'core:sample_start': 0, 'core:global_index': 1000, 'core:frequency': 8e8},"
                    + " {'core:sample_start': 200000, 'core:global_index': 241123},"
                    + " {'core:sample_start': 260000, 'core:frequency': 800150000}"),
            radio.reference);
    assertThat(played.interruptions)
        .extracting(
            InterruptionReport::sample, InterruptionReport::retunedHz, InterruptionReport::frame)
        .containsExactly(tuple(200_000L, 0.0, 126L), tuple(260_000L, 150e3, 157L));
    assertThat(played.indices).hasSize(200 - 22 - 1).endsWith(199L);
    assertThat(played.summary.ser()).isLessThan(2e-3);
  }

  @ParameterizedTest
  @CsvSource({"2000, 0", "-2500, 0", "3500, 0", "-4000, 0", "7000, 0", "2000, 50000"})
  void aStepOfTheCarrierIsFollowedAlsoBehindAGap(int hz, int gap) throws Exception {
    Radio radio = radio(200);
    Radio.shift(radio.samples, 200_500, radio.samples.length(), hz / radio.rateHz);
    Replayed played = withBytesLost(radio, "cu8", 2 * 200_500, 2 * gap);
    assertThat(played.interruptions)
        .singleElement()
        .satisfies(
            found -> {
              assertThat(found.kind()).isEqualTo(gap == 0 ? "carrier_step" : "gap");
              assertThat(found.sample()).isCloseTo(200_500, within(1920L));
              assertThat(found.missingSamples()).isCloseTo(gap, within(2L));
              assertThat(found.retunedHz()).isCloseTo(gap == 0 ? -hz : 0, within(100.0));
            });
    assertThat(played.indices).hasSizeGreaterThan(192 - gap / 1920).endsWith(196L);
    assertThat(played.summary.ser()).isLessThan(1e-4);
  }

  @ParameterizedTest
  @CsvSource({"800, dropout", "4000, dropout", "26000, dropout", "200000, dropout found"})
  void samplesThatWereFilledInAreNamedAndLeftOut(int length, String kinds) throws Exception {
    Radio radio = radio(260);
    byte[] bytes = Radio.bytes(radio.samples, "cu8");
    Arrays.fill(bytes, 2 * 200_500, 2 * (200_500 + length), (byte) 128);
    Replayed played = new Replayed(radio.raw(bytes, "cu8", RecordingHints.NONE), radio.reference);
    assertThat(played.interruptions)
        .extracting(InterruptionReport::kind)
        .containsExactly(kinds.split(" ", -1));
    assertThat(played.interruptions.get(0).sample()).isCloseTo(200_500, within(500L));
    assertThat(played.indices).hasSizeGreaterThan(253 - length / 1920).endsWith(256L);
    assertThat(played.summary.ser()).isLessThan(1e-4);
  }

  @Test
  void aRadioThatIsTunedAwayAndBackGivesNoFramesMeanwhile() throws Exception {
    Radio radio = radio(240);
    ComplexVector noise = new ComplexVector(100_000);
    Air.addNoise(noise, 1, Seeds.random(1, "noise"));
    noise.copyTo(0, radio.samples, 200_000, noise.length());
    Replayed played =
        new Replayed(
            radio.sigmf(
                Radio.bytes(radio.samples, "cf32_le"),
                "",
                "{'core:sample_start': 0, 'core:frequency': 8e8}, {'core:sample_start': 200000,"
                    + " 'core:frequency': 9e8}, {'core:sample_start': 300000, 'core:frequency':"
                    + " 8e8}"),
            radio.reference);
    assertThat(played.interruptions)
        .extracting(InterruptionReport::frame)
        .containsExactly(null, 154L);
    assertThat(played.summary.ser()).isLessThan(1e-4);
  }

  @Test
  void aCellThatGoesOffIsFoundAgainThoughItsCarrierHasMoved() throws Exception {
    Radio radio =
        new Radio(
            folder,
            CELL,
            "frames: 120, " + AIR,
            "frames: 60, channel: AWGN, snr_db: -30",
            "frames: 250, " + AIR.replace("-48700", "30000"));
    Replayed played = new Replayed(radio.raw(radio.samples, RecordingHints.NONE), radio.reference);
    assertThat(played.interruptions)
        .extracting(InterruptionReport::kind)
        .containsExactly("lost", "found");
    assertThat(played.interruptions.get(0).seconds()).isCloseTo(0.1226, within(0.001));
    assertThat(played.indices).contains(118L, 420L).doesNotContain(125L);
    assertThat(played.summary.ser()).isLessThan(1e-4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "channel: ETU, speed_kmh: 3, snr_db: 30",
        "channel: ETU, speed_kmh: 300, snr_db: 10",
        "channel: EVA, speed_kmh: 30, snr_db: -3",
        "channel: EPA, speed_kmh: 30, snr_db: 30, paths: [{delay_us: 9, power_db: -3}]",
        "channel: EVA, speed_kmh: 60, snr_db: 20, spurs: [{hz: 113700, power_db: 0}]"
      })
  void fadingAnEchoAndASpurAreNoGap(String air) throws Exception {
    Radio radio = new Radio(folder, CELL, "frames: 600, " + air);
    Replayed played = new Replayed(radio.raw(radio.samples, RecordingHints.NONE), null);
    assertThat(played.interruptions).isEmpty();
    assertThat(played.indices).hasSize(597);
  }

  @Test
  void itIsSaidWhenMostMibsOfAStrongCellFail() throws Exception {
    Radio radio = new Radio(folder, "prb: 6, sync: true", "frames: 200, channel: AWGN, snr_db: 25");
    for (int frame = 4; frame < 20; frame++) {
      ComplexVector noise = new ComplexVector(550);
      Air.addNoise(
          noise, radio.samples.energy() / radio.samples.length(), Seeds.random(frame, "noise"));
      noise.copyTo(0, radio.samples, 19_200 * frame + 960, noise.length());
    }
    assertThat(new Replayed(radio.raw(radio.samples, RecordingHints.NONE), null).warnings)
        .anyMatch(warning -> warning.startsWith("16 of the 20 MIBs of cell 0 failed"));
  }
}
