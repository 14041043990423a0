package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.adaptation.AdaptationSettings;
import peil.message.SiteReport;
import peil.model.ModelCodec;
import peil.receiver.ReceiverKind;

/** The simulator makes the faults, and shares no code with the receiver that has to find them. */
class SiteLearningTest {
  private static final String CELL = "cell_id: 7, prb: 25";
  private static final String FRAMES = "frames: 250, " + SiteRun.OPEN;

  /** The first profile is in use by then. */
  private static final int LEARNED = 100;

  private static SiteRun run(String stream, String faults, double reach) throws Exception {
    SiteRun run = new SiteRun(5, stream, FRAMES + ", " + faults);
    assertThat(run.ser(LEARNED)).isLessThan(reach).isLessThan(0.8 * run.frozenSer(LEARNED));
    return run;
  }

  /** Of a run with this one fault. */
  private static SiteReport only(String stream, String fault, double reach) throws Exception {
    SiteReport site = run(stream, fault, reach).site();
    assertThat(site.findings()).hasSize(1);
    return site;
  }

  @Test
  void anImbalanceIsMeasuredToATenthOfADecibelAndHalfADegree() throws Exception {
    SiteReport site = only(CELL, "iq_gain_db: -1.5, iq_phase_deg: 4", 0.010);
    assertThat(site.iqGainDb()).isCloseTo(-1.5, within(0.1));
    assertThat(site.iqPhaseDeg()).isCloseTo(4, within(0.5));
  }

  @Test
  void anAmplifiersBackOffIsFound() throws Exception {
    assertThat(only(CELL, "amplifier_backoff_db: 3", 0.010).amplifierBackoffDb())
        .isCloseTo(3, within(0.5));
  }

  @Test
  void spursAreMeasuredToTwentyHertzAlsoUnderTheData() throws Exception {
    List<SiteReport.Tone> spurs =
        run(CELL, "spurs: [{hz: -1234567, power_db: 10}, {hz: 300e3, power_db: -26}]", 0.010)
            .site()
            .spurs();
    assertThat(spurs.stream().mapToDouble(SiteReport.Tone::hz).toArray())
        .containsExactly(new double[] {-1234567, 300e3}, within(20.0));
    assertThat(spurs.stream().mapToDouble(SiteReport.Tone::powerDb).toArray())
        .containsExactly(new double[] {10, -26}, within(2.0));
  }

  @ParameterizedTest
  @CsvSource({
    "8, -3, 0, 0, 1, 0.012",
    "13, -6, 0, 0, 1, 0.015",
    "13, -6, 9, 0, 1, 0.015",
    "500, -8, -3333, 900, 2, 0.015"
  })
  void aNeighbourIsNamedWhateverItsTiming(
      int id, double db, double micros, double hz, int ports, double reach) throws Exception {
    SiteReport.Cell cell =
        only(
                CELL,
                "neighbours: [{cell_id: "
                    + id
                    + ", power_db: "
                    + db
                    + ", timing_us: "
                    + micros
                    + ", cfo_hz: "
                    + hz
                    + ", ports: "
                    + ports
                    + "}]",
                reach)
            .neighbours()
            .get(0);
    assertThat(List.of(cell.cellId(), cell.ports())).containsExactly(id, ports);
    assertThat(cell.powerDb()).isCloseTo(db, within(3.0));
    assertThat(cell.timingUs()).isCloseTo(micros, within(1.0));
    assertThat(cell.cfoHz()).isCloseTo(hz, within(150.0));
  }

  @Test
  void impulsesAreCounted() throws Exception {
    SiteReport site = only(CELL, "impulses_per_second: 2000", 0.020);
    assertThat(site.impulsesPerSecond()).isBetween(1200.0, 3000.0);
    assertThat(site.impulseUs()).isCloseTo(3, within(1.0));
    assertThat(site.impulsePowerDb()).isCloseTo(20, within(3.0));
  }

  @Test
  void soAreThoseThatFillASymbol() throws Exception {
    assertThat(only("prb: 15", "impulses_per_second: 600, impulse_us: 100", 0.15).impulseUs())
        .isBetween(60.0, 140.0);
  }

  @Test
  void theLoudSymbolsOfANearlyIdleCellAreNotTakenForImpulses() throws Exception {
    only("prb: 15, ports: 2, sync: true, occupancy: 0.03", "impulses_per_second: 2000", 0.02);
  }

  @Test
  void phaseNoiseIsFollowed() throws Exception {
    assertThat(only(CELL, "linewidth_hz: 100", 0.050).linewidthHz()).isBetween(60.0, 140.0);
  }

  @Test
  void aBandOfNoiseIsPlaced() throws Exception {
    SiteReport.Band band =
        only(CELL, "noise_bands: [{hz: -900e3, width_hz: 200e3, power_db: -8}]", 0.09)
            .noiseBands()
            .get(0);
    assertThat(band.hz()).isCloseTo(-900e3, within(20e3));
    assertThat(band.widthHz()).isCloseTo(200e3, within(45e3));
  }

  /** At 11.3 µs the path's alias lies on the main one. */
  @ParameterizedTest
  @CsvSource({"9, 0.030", "11.3, 0.10", "14, 0.20"})
  void aLatePathIsToldFromItsAlias(double micros, double reach) throws Exception {
    assertThat(
            only(CELL, "paths: [{delay_us: " + micros + ", power_db: -6}]", reach)
                .paths()
                .get(0)
                .delayUs())
        .isCloseTo(micros, within(0.3));
  }

  @Test
  void soIsAnEarlyOne() throws Exception {
    assertThat(
            run(CELL + ", timing_offset_us: -2.5", "paths: []", 0.06)
                .site()
                .paths()
                .get(0)
                .delayUs())
        .isBetween(-2.8, -2.0);
  }

  @Test
  void faultsThatComeTogetherAreAllFoundOnTwoPortsOfAHalfLoadedCell() throws Exception {
    SiteReport site =
        run(
                "cell_id: 148, prb: 15, ports: 2, sync: true, occupancy: 0.5",
                "iq_gain_db: 1, iq_phase_deg: 5, spurs: [{hz: 213.7e3, power_db: -5}],"
                    + " impulses_per_second: 2000, neighbours: [{cell_id: 10, power_db: -6}],"
                    + " paths: [{delay_us: 8, power_db: -6}]",
                0.04)
            .site();
    assertThat(site.findings()).hasSize(5);
    assertThat(site.neighbours()).extracting(SiteReport.Cell::cellId).containsExactly(10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ports: 4",
        "prefix: extended",
        "sync: true, duplex: tdd, tdd_config: 5, ports: 2, prefix: extended"
      })
  void andOnEveryKindOfCell(String cell) throws Exception {
    SiteRun run =
        new SiteRun(
            3,
            "cell_id: 148, prb: 15, " + cell,
            "frames: 250, channel: EVA, speed_kmh: 30, snr_db: 30, iq_gain_db: 1, iq_phase_deg: 5,"
                + " spurs: [{hz: 213.7e3, power_db: -5}], neighbours: [{cell_id: 11, power_db:"
                + " -6}], paths: [{delay_us: 8, power_db: -6}]");
    assertThat(run.site().findings()).hasSize(4);
    assertThat(run.site().neighbours()).extracting(SiteReport.Cell::cellId).containsExactly(11);
    assertThat(run.site().paths().get(0).delayUs()).isCloseTo(8, within(0.3));
    assertThat(run.ser(150)).isLessThan(0.1 * run.frozenSer(150));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "iq_gain_db: 1, iq_phase_deg: 5",
        "spurs: [{hz: 213.7e3, power_db: -5}]",
        "neighbours: [{cell_id: 8, power_db: -3}]",
        "impulses_per_second: 2000",
        "paths: [{delay_us: 14, power_db: -6}]"
      })
  void withoutRefinementAProfileStillSavesAFifthOfTheErrors(String fault) throws Exception {
    SiteRun run = new SiteRun(0, "cell_id: 7, prb: 15", FRAMES + ", " + fault);
    assertThat(run.ser(LEARNED)).isLessThan(0.8 * run.frozenSer(LEARNED));
  }

  @Test
  void aFaultIsFollowedAsItAppearsMovesAndEnds() throws Exception {
    String part = "frames: 350, " + SiteRun.OPEN;
    SiteRun run =
        new SiteRun(
            3,
            "cell_id: 7, prb: 6",
            part,
            part + ", iq_gain_db: 2, spurs: [{hz: 100e3, power_db: -5}]",
            part + ", iq_gain_db: 2, spurs: [{hz: -250e3, power_db: -5}]",
            part);
    assertThat(run.siteAt(350).findings()).isEmpty();
    assertThat(run.siteAt(650).spurs())
        .singleElement()
        .satisfies(spur -> assertThat(spur.hz()).isCloseTo(100e3, within(20.0)));
    assertThat(run.siteAt(1000).spurs())
        .singleElement()
        .satisfies(spur -> assertThat(spur.hz()).isCloseTo(-250e3, within(20.0)));
    assertThat(run.siteAt(1350).findings()).isEmpty();
    assertThat(run.ser(1350)).isEqualTo(run.frozenSer(1350));
  }

  @Test
  void twentyCleanStreamsReportNoFault() throws Exception {
    List<String> cells =
        List.of(
            "prb: 15",
            "prb: 6",
            "prb: 15, ports: 2",
            "prb: 6, sync: true, occupancy: 0.3",
            "prb: 25, modulation: 64qam");
    for (int i = 0; i < 20; i++) {
      String segment =
          "frames: 100, channel: "
              + List.of("EVA", "ETU", "EPA").get(i % 3)
              + ", speed_kmh: "
              + i * 7 % 20 * 500 / 19
              + ", snr_db: "
              + (-5 + 45 * i / 19);
      SiteRun run =
          new SiteRun(
              ReceiverKind.PEIL_WIENER,
              AdaptationSettings.DEFAULT.withSite(AdaptationSettings.Site.ON),
              0,
              i,
              "cell_id: " + 25 * i + ", " + cells.get(i % cells.size()),
              segment);
      assertThat(run.decisions).as(segment).isEmpty();
      assertThat(run.ser(0)).isEqualTo(run.frozenSer(0));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "LMMSE, DRIFT, ON, true",
    "PEIL_GAUSSIAN, ALWAYS, ONLY, true",
    "PEIL_WIENER, OFF, ON, false",
    "PEIL_WIENER, ALWAYS, OFF, false"
  })
  void theOptionsSayWhoLearnsAProfile(
      ReceiverKind receiver,
      AdaptationSettings.Mode mode,
      AdaptationSettings.Site site,
      boolean learns)
      throws Exception {
    SiteRun run =
        new SiteRun(
            receiver,
            AdaptationSettings.DEFAULT.with(mode).withSite(site),
            0,
            1,
            "prb: 6",
            FRAMES + ", spurs: [{hz: 100e3, power_db: -5}]");
    assertThat(run.site().spurs()).hasSize(learns ? 1 : 0);
    assertThat(run.ser(LEARNED) < 0.2 * run.frozenSer(LEARNED)).isEqualTo(learns);
  }

  @Test
  void weightsAreFineTunedUnderAProfileAndBothStay() throws Exception {
    AdaptationSettings both =
        new AdaptationSettings(
            AdaptationSettings.Mode.ALWAYS,
            AdaptationSettings.Labels.DECISIONS,
            64,
            18,
            1e-3,
            AdaptationSettings.Site.ON);
    String segment =
        "frames: 700, channel: ETU, speed_kmh: 300, snr_db: 30, spurs: [{hz: 100e3, power_db: -5}],"
            + " paths: [{delay_us: 8, power_db: -12}]";
    SiteRun run = new SiteRun(ReceiverKind.PEIL_GAUSSIAN, both, 0, 1, "prb: 15", segment);
    SiteRun profileAlone =
        new SiteRun(
            ReceiverKind.PEIL_GAUSSIAN,
            both.withSite(AdaptationSettings.Site.ONLY),
            0,
            1,
            "prb: 15",
            segment);
    assertThat(run.site().findings()).hasSize(2);
    assertThat(run.ser(550)).isLessThan(0.85 * profileAlone.ser(550));
    assertThat(profileAlone.modelAt(700).sameWeights(ModelCodec.shipped("peil-gaussian"))).isTrue();
  }
}
