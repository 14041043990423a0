package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.Shared;
import peil.channel.Air;
import peil.channel.Fault;
import peil.channel.Profile;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.score.Score;
import peil.tensor.Device;

class EvaluatorTest {
  private static final List<ReceiverKind> CLASSICAL =
      List.of(
          ReceiverKind.ORACLE,
          ReceiverKind.ORACLE_LS,
          ReceiverKind.LS,
          ReceiverKind.LMMSE,
          ReceiverKind.LMMSE_GENIE);

  private static Ensemble ensemble(
      Bandwidth bandwidth, Profile profile, double speedKmh, double snrDb) {
    return Ensemble.of(bandwidth, Modulation.QAM16, profile, speedKmh, snrDb);
  }

  private static List<Point> evaluate(
      List<ReceiverKind> receivers, long seed, Ensemble ensemble, int frames) {
    try (Evaluator evaluator =
        new Evaluator(Contender.unrefined(receivers), null, seed, Device.CPU)) {
      return evaluator.evaluate(ensemble, frames);
    }
  }

  @Test
  void theClassicalReceiversAgreeWithASeparateImplementation() throws IOException {
    List<String> rows =
        Files.readAllLines(Shared.file("reference-ser.csv")).stream()
            .filter(
                row ->
                    Stream.of(
                            "EPA,120,20,",
                            "EVA,120,35,",
                            "ETU,120,30,",
                            "ETU,360,30,",
                            "EVA,360,10,")
                        .anyMatch(row::startsWith))
            .toList();
    assertThat(rows).hasSize(5);
    try (Evaluator evaluator = new Evaluator(Contender.unrefined(CLASSICAL), null, 1, Device.CPU)) {
      for (String row : rows) {
        String[] cells = row.split(",", -1);
        List<Point> points =
            evaluator.evaluate(
                ensemble(
                    Bandwidth.PRB_50,
                    Profile.parse(cells[0]),
                    Double.parseDouble(cells[1]),
                    Double.parseDouble(cells[2])),
                2000);
        for (int i = 0; i < points.size(); i++) {
          assertThat(points.get(i).ser())
              .as("%s", points.get(i))
              .isCloseTo(Double.parseDouble(cells[4 + i]), withinPercentage(10));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 302, 3, 148, 503}) // One for each of the six pilot shifts.
  void theShippedModelMeetsItsTargetsOnAnyCell(int cellId) {
    for (double[] snrAndLimit : new double[][] {{30, 0.017}, {35, 0.012}}) {
      Ensemble eva =
          new Ensemble(
              Bandwidth.PRB_50,
              Modulation.QAM16,
              Profile.EVA,
              120,
              snrAndLimit[0],
              OptionalInt.of(cellId),
              OptionalDouble.empty(),
              0);
      Point point = evaluate(List.of(ReceiverKind.PEIL_GAUSSIAN), 1000 + cellId, eva, 500).get(0);
      assertThat(point.ser()).isLessThanOrEqualTo(snrAndLimit[1]);
      assertThat(point.cfoR2()).isGreaterThanOrEqualTo(0.998);
    }
  }

  @Test
  void aResultDependsOnTheSeedAndNotOnTheOtherReceiversOrPoints() {
    Ensemble eva = ensemble(Bandwidth.PRB_6, Profile.EVA, 120, 20);
    Point alone = evaluate(List.of(ReceiverKind.LS), 5, eva, 130).get(0);
    try (Evaluator evaluator = new Evaluator(Contender.unrefined(CLASSICAL), null, 5, Device.CPU)) {
      evaluator.evaluate(ensemble(Bandwidth.PRB_6, Profile.HST, 300, 10), 30);
      assertThat(evaluator.evaluate(eva, 130)).contains(alone);
    }
    assertThat(evaluate(List.of(ReceiverKind.LS), 6, eva, 130).get(0).ser())
        .isNotEqualTo(alone.ser());
  }

  @Test
  void theIntervalHoldsTheTrueSerAbout95TimesIn100() {
    Ensemble eva = ensemble(Bandwidth.PRB_6, Profile.EVA, 120, 10);
    double truth = evaluate(List.of(ReceiverKind.ORACLE), -1, eva, 10_000).get(0).ser();
    long covered =
        IntStream.range(0, 200)
            .mapToObj(seed -> evaluate(List.of(ReceiverKind.ORACLE), seed, eva, 40).get(0))
            .filter(point -> point.serLow() <= truth && truth <= point.serHigh())
            .count();
    assertThat(covered).isBetween(180L, 198L);
  }

  @ParameterizedTest
  @CsvSource({"6, EVA, 120, 20", "25, ETU, 360, 30", "50, EVA, 120, 10", "50, EVA, 120, 30"})
  void lmmseLosesNextToNothingByEstimatingTheNoise(
      int prb, String channel, double speedKmh, double snrDb) {
    Ensemble ensemble =
        new Ensemble(
            Bandwidth.ofPrb(prb),
            Modulation.QAM16,
            Profile.parse(channel),
            speedKmh,
            snrDb,
            OptionalInt.of(1),
            OptionalDouble.empty(),
            0);
    Air air = new Air(ensemble.bandwidth(), Seeds.random(0, "test"));
    Score score = Score.NONE;
    try (Receiver receiver = ReceiverKind.LMMSE.open()) {
      for (int n = 0; n < 200; n++) {
        Transmission sent = ensemble.draw(air, Seeds.random(1, "evaluate/" + n));
        score =
            score.plus(
                Score.of(
                    receiver.receive(sent.samples(), sent.link()),
                    sent.symbols(),
                    Modulation.QAM16));
      }
    }
    assertThat(score.ser())
        .isCloseTo(
            evaluate(List.of(ReceiverKind.LMMSE), 1, ensemble, 200).get(0).ser(),
            withinPercentage(2));
  }

  @Test
  void theInformedReceiversAreToldOfAnEchoAndTheOthersLoseToIt() {
    Ensemble echo =
        new Ensemble(
            Bandwidth.PRB_25,
            Modulation.QAM16,
            Profile.EPA,
            30,
            30,
            OptionalInt.empty(),
            OptionalDouble.empty(),
            -300,
            List.of(new Fault.Echo(4, 0)));
    try (Evaluator evaluator =
        new Evaluator(
            Contender.unrefined(
                List.of(ReceiverKind.ORACLE, ReceiverKind.LMMSE_GENIE, ReceiverKind.LS)),
            null,
            1,
            Device.CPU)) {
      List<Point> points = evaluator.evaluate(echo, 100);
      assertThat(points.get(1).ser()).isLessThan(1.3 * points.get(0).ser()).isLessThan(0.02);
      assertThat(points.get(2).ser()).isGreaterThan(0.05);
    }
  }
}
