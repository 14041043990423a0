package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Profile;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.score.Score;
import peil.score.Totals;

/** Refinement on cells with two ports or empty blocks, on frames of their own seed. */
class CellRefinementTest {
  /** The scores without refinement and with three rounds. */
  private static List<Score> scores(int ports, double occupancy, Conditions conditions) {
    Air air = new Air(Bandwidth.PRB_50, Seeds.random(5, "cells"));
    Score plain = Score.NONE;
    Score refined = Score.NONE;
    try (Receiver without = ReceiverKind.PEIL_WIENER.open();
        Receiver with = ReceiverKind.PEIL_WIENER.open(null, 3)) {
      for (int n = 0; n < 100; n++) {
        Link link =
            new Link(
                Bandwidth.PRB_50,
                Modulation.QAM16,
                n,
                n % 10,
                ports,
                occupancy < 1 ? Load.UNKNOWN : Load.SIGNALLED);
        air.restart(Seeds.random(n, "cells"));
        Transmission sent = air.send(link, conditions, 0, occupancy);
        plain =
            plain.plus(
                Totals.of("", false, without.receive(sent.samples(), link), sent.symbols())
                    .labelled());
        refined =
            refined.plus(
                Totals.of("", false, with.receive(sent.samples(), link), sent.symbols())
                    .labelled());
      }
    }
    return List.of(plain, refined);
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "1, 0.5", "2, 0.5", "1, 1"})
  void threeRoundsLeaveAtMostAThirdOfTheErrors(int ports, double occupancy) {
    List<Score> scores = scores(ports, occupancy, new Conditions(Profile.ETU, 360, 30, 1000));
    assertThat(scores.get(1).ser()).isPositive().isLessThan(scores.get(0).ser() / 3);
    assertThat((double) scores.get(0).symbols())
        .isCloseTo(100 * 50 * occupancy * (168 - 8 * ports), withinPercentage(4));
  }

  @ParameterizedTest
  @CsvSource({"1, 0.5, 10", "2, 0.1, 10", "2, 0.5, 5", "2, 0.1, 20"})
  void whereThereIsNothingToGainItDoesNoHarm(int ports, double occupancy, double snrDb) {
    List<Score> scores = scores(ports, occupancy, new Conditions(Profile.EPA, 5, snrDb, 1000));
    assertThat(scores.get(1).ser()).isLessThan(1.005 * scores.get(0).ser());
  }
}
