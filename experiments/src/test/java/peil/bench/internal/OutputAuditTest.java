package peil.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import peil.estimator.Architecture;
import peil.job.Delivery;
import peil.message.DecodedFrame;
import peil.message.Latency;
import peil.message.Place;
import peil.message.WindowReport;
import peil.model.Model;
import peil.model.StreamModel;
import peil.ofdm.Modulation;

/** The audit must see each fault that the benchmark reports none of. */
class OutputAuditTest {
  private static FaultsLoad load;

  private final OutputAudit audit = new OutputAudit(load);

  @BeforeAll
  static void makeFrames() throws IOException {
    load = new FaultsLoad(1);
  }

  /** With one symbol wrong. */
  private void decode(String stream, long index, long version) {
    byte[] symbols = load.frame(stream, index).sentSymbols().clone();
    symbols[0] ^= 1;
    audit.symbols(
        new DecodedFrame(
            stream,
            index,
            new Place(0, index),
            0,
            0,
            Modulation.QAM16,
            "",
            "",
            version,
            0,
            symbols,
            null));
  }

  private void window(String stream, long first, long errors) {
    audit.window(
        new WindowReport(
            stream,
            "",
            false,
            first,
            first + 19,
            20,
            0,
            errors,
            0,
            0,
            null,
            null,
            null,
            0,
            1,
            Latency.UNKNOWN,
            null,
            ""));
  }

  private void wholeRun() {
    for (String stream : FaultsLoad.STREAMS) {
      LongStream.range(0, 20).forEach(index -> decode(stream, index, 2));
      window(stream, 0, 20);
    }
  }

  @Test
  void aWholeRunKeepsBothPromises() {
    wholeRun();
    assertThat(audit.counts(20)).isEqualTo(new FaultCounts(80, 0, 0, 4, 0, 0, 0, 0));
    assertThat(audit.counts(20).keeps(Delivery.EXACTLY_ONCE)).isTrue();
  }

  @Test
  void aRepeatKeepsOnlyAtLeastOnce() {
    wholeRun();
    decode("east", 19, 2);
    window("east", 0, 20);
    assertThat(audit.counts(20)).isEqualTo(new FaultCounts(80, 0, 1, 4, 0, 1, 0, 0));
    assertThat(Stream.of(Delivery.values()).filter(audit.counts(20)::keeps))
        .containsExactly(Delivery.AT_LEAST_ONCE);
  }

  @Test
  void missingFramesAndWindowsAndWrongSumsAreCounted() {
    wholeRun();
    LongStream.range(20, 40).forEach(index -> decode("east", index, 2));
    window("east", 20, 19);
    assertThat(audit.counts(40)).isEqualTo(new FaultCounts(160, 60, 0, 8, 4, 0, 0, 0));
    assertThat(audit.counts(40).keeps(Delivery.AT_LEAST_ONCE)).isFalse();
  }

  @Test
  void aVersionGoesBackInTheSymbolsOnTheTopicOrByTakingOtherWeights() {
    wholeRun();
    decode("east", 19, 1);
    Model model = Architecture.WIENER.untrained(1);
    for (Model next :
        List.of(
            model,
            model.as(3, 1, ""),
            model.as(3, 1, ""),
            model.as(2, 1, ""),
            Architecture.WIENER.untrained(2).as(2, 1, ""))) {
      audit.model(new StreamModel("east", "", false, next));
    }
    assertThat(List.of(audit.counts(20).modelsPublished(), audit.counts(20).versionsBack()))
        .containsExactly(1L, 3L);
  }

  @Test
  void theKillsDependOnTheSeedAloneAndEveryVictimHasItsTurn() {
    List<Victim> all = List.of(Victim.values());
    assertThat(FaultsBench.schedule(8, all, 1))
        .isEqualTo(FaultsBench.schedule(8, all, 1))
        .isNotEqualTo(FaultsBench.schedule(8, all, 2));
    assertThat(FaultsBench.schedule(4, all, 1))
        .extracting(FaultsBench.Kill::victim)
        .containsExactlyInAnyOrderElementsOf(all);
  }
}
