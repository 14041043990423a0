package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.channel.Air;
import peil.channel.Profile;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.equalizer.Refiner;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.receiver.SoftBits;
import peil.tensor.Device;

/** The shipped {@code peil-wiener} and refinement, against the baselines on the same frames. */
class WienerTest {
  private static final Contender WIENER = new Contender(ReceiverKind.PEIL_WIENER, 0);
  private static final Contender REFINED = new Contender(ReceiverKind.PEIL_WIENER, 3);
  private static final Contender LMMSE = new Contender(ReceiverKind.LMMSE, 0);
  private static final Contender GENIE = new Contender(ReceiverKind.LMMSE_GENIE, 0);
  private static final Contender ORACLE = new Contender(ReceiverKind.ORACLE, 0);

  private static Ensemble ensemble(
      String channel, double speedKmh, double snrDb, int prb, String modulation) {
    Profile profile =
        channel.contains(" ")
            ? Profile.rayleigh(
                "two",
                Arrays.stream(channel.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
                new double[2])
            : Profile.parse(channel);
    return Ensemble.of(Bandwidth.ofPrb(prb), Modulation.parse(modulation), profile, speedKmh, snrDb)
        .onCell(4);
  }

  private static Map<Contender, Double> sers(
      Ensemble ensemble, int frames, List<Contender> contenders) {
    try (Evaluator evaluator = new Evaluator(contenders, null, 404, Device.CPU)) {
      List<Point> points = evaluator.evaluate(ensemble, frames);
      return IntStream.range(0, points.size())
          .boxed()
          .collect(Collectors.toMap(contenders::get, i -> points.get(i).ser()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EPA, 120, 35",
    "EVA, 120, 10",
    "EVA, 120, 35",
    "ETU, 120, 35",
    "EVA, 360, 35",
    "ETU, 360, 30"
  })
  void itBeatsLmmseAndOnceRefinedTheOracle(String channel, double speedKmh, double snrDb) {
    Map<Contender, Double> ser =
        sers(
            ensemble(channel, speedKmh, snrDb, 50, "16qam"),
            250,
            List.of(WIENER, REFINED, LMMSE, GENIE, ORACLE));
    assertThat(ser.get(WIENER)).isLessThanOrEqualTo(ser.get(LMMSE));
    if (speedKmh == 120) {
      assertThat(ser.get(WIENER)).isLessThanOrEqualTo(1.4 * ser.get(GENIE));
    }
    if (snrDb >= 30) {
      assertThat(ser.get(REFINED)).isLessThan(ser.get(ORACLE)).isLessThanOrEqualTo(0.018);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EVA, 120, 50, 64qam, 0",
    "ETU, 120, 6, 16qam, 0",
    "ETU, 360, 100, 16qam, 0",
    "HST, 300, 25, 256qam, 0",
    "0 3000, 120, 50, 16qam, 0",
    "EVA, 500, 25, 16qam, 0",
    "ETU, 120, 25, 16qam, 500",
    "EVA, 120, 25, 16qam, -500"
  })
  void itHoldsUpOnOtherLinksAndChannels(
      String channel, double speedKmh, int prb, String modulation, double timingNanos) {
    Map<Contender, Double> ser =
        sers(
            ensemble(channel, speedKmh, 30, prb, modulation).late(timingNanos),
            100,
            List.of(WIENER, LMMSE));
    assertThat(ser.get(WIENER)).isPositive().isLessThanOrEqualTo(1.1 * ser.get(LMMSE));
  }

  @ParameterizedTest
  @CsvSource({
    "EVA, 120, 0, 16qam",
    "EPA, 5, 5, qpsk",
    "EPA, 5, 30, 16qam",
    "ETU, 360, 20, 256qam",
    "AWGN, 0, 15, 16qam",
    "0 6500, 30, 30, qpsk",
    "0 9000, 30, 30, qpsk"
  })
  void refinementMakesNoReceiverWorse(
      String channel, double speedKmh, double snrDb, String modulation) {
    List<ReceiverKind> practical =
        Arrays.stream(ReceiverKind.values()).filter(ReceiverKind::practical).toList();
    Map<Contender, Double> ser =
        sers(
            ensemble(channel, speedKmh, snrDb, 15, modulation),
            200,
            Contender.of(practical, List.of(0, 3)));
    // Half a percent is what the same frames scatter by between two receivers that are as good.
    assertThat(practical)
        .allSatisfy(
            kind ->
                assertThat(ser.get(new Contender(kind, 3)))
                    .as("%s", kind)
                    .isLessThanOrEqualTo(1.005 * ser.get(new Contender(kind, 0))));
  }

  @Test
  void refinementStopsWhenThereIsNothingToGain() {
    assertThat(rounds(ensemble("AWGN", 0, 40, 15, "qpsk"))).isZero();
    assertThat(rounds(ensemble("EPA", 5, 12, 15, "16qam"))).isBetween(1, 5);
  }

  private static int rounds(Ensemble ensemble) {
    Transmission sent =
        ensemble.draw(
            new Air(ensemble.bandwidth(), Seeds.random(0, "test")), Seeds.random(1, "test"));
    try (Receiver receiver = ReceiverKind.PEIL_WIENER.open()) {
      Decoded decoded = receiver.receive(sent.samples(), sent.link());
      return new Refiner(ensemble.bandwidth())
          .refine(decoded.observed(), decoded.channel(), Refiner.MAX_ROUNDS, decoded.everywhere());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-500, 500})
  void theOraclesChannelFollowsATimingError(double nanos) {
    assertThat(
            sers(ensemble("AWGN", 0, 40, 25, "qpsk").late(nanos), 10, List.of(ORACLE)).get(ORACLE))
        .isZero();
  }

  /** Of the bits with an LLR near L, one in 1 + exp|L| must be wrong. */
  @ParameterizedTest
  @CsvSource({
    "peil-wiener, 0, EVA, 120, 10, qpsk",
    "peil-wiener, 0, EVA, 120, 20, 16qam",
    "peil-wiener, 0, ETU, 360, 30, 16qam",
    "peil-wiener, 3, ETU, 360, 25, 64qam",
    "lmmse, 0, EPA, 30, 28, 256qam",
    "peil-gaussian, 0, EVA, 120, 15, 16qam"
  })
  void theLlrsAreCalibrated(
      String name, int refine, String channel, double speedKmh, double snrDb, String modulation) {
    Ensemble ensemble = ensemble(channel, speedKmh, snrDb, 25, modulation);
    int bits = ensemble.modulation().bitsPerSymbol();
    double[] expected = new double[3];
    double[] wrong = new double[3];
    Air air = new Air(ensemble.bandwidth(), Seeds.random(0, "test"));
    try (Receiver receiver = ReceiverKind.parse(name).open(null, refine)) {
      for (int n = 0; n < 100; n++) {
        Transmission sent = ensemble.draw(air, Seeds.random(n, "test"));
        float[] llrs = SoftBits.of(receiver.receive(sent.samples(), sent.link()));
        for (int i = 0; i < llrs.length; i++) {
          int bin = (int) (Math.abs(llrs[i]) / 2);
          if (bin < wrong.length) {
            expected[bin] += 1 / (1 + Math.exp(Math.abs(llrs[i])));
            wrong[bin] +=
                (sent.symbols()[i / bits] >> (bits - 1 - i % bits) & 1) == (llrs[i] < 0 ? 1 : 0)
                    ? 0
                    : 1;
          }
        }
      }
    }
    assertThat(wrong[0] / expected[0]).isCloseTo(1, within(0.1));
    assertThat(wrong[1] / expected[1]).isCloseTo(1, within(0.25));
    assertThat(wrong[2] / expected[2]).isBetween(0.5, 2.0);
  }
}
