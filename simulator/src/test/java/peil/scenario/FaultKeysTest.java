package peil.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.channel.Fault;
import peil.channel.Profile;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;

class FaultKeysTest {
  private static List<Fault> faults(String keys) {
    return ScenarioReader.parse(
            "s.yaml",
            "streams:\n- id: a\n  prb: 25\n  segments:\n  - {frames: 1, channel: AWGN, snr_db: 9, "
                + keys
                + "}")
        .streams()
        .get(0)
        .segments()
        .get(0)
        .faults();
  }

  @Test
  void eachKeyGivesItsFaultInAScenarioAndInAnOption() {
    String keys =
        "iq_phase_deg: 5, amplifier_backoff_db: 3, linewidth_hz: 100, impulses_per_second: 2_000,"
            + " impulse_us: 5, spurs: [{hz: 613.7e3, power_db: −5}], noise_bands: [{hz: 0,"
            + " width_hz: 1e5, power_db: -9}], paths: [{delay_us: 9.1, power_db: -6}], neighbours:"
            + " [{cell_id: 13, power_db: -6}, {cell_id: 8, power_db: -3, timing_us: -70, cfo_hz:"
            + " 40, ports: 2, occupancy: 0.5, modulation: qpsk, sync: true, channel: etu}]";
    assertThat(faults(keys))
        .containsExactly(
            new Fault.IqImbalance(0, 5),
            new Fault.Amplifier(3, 2),
            new Fault.PhaseNoise(100),
            new Fault.Impulses(2000, 5, 20),
            new Fault.Spur(613_700, -5),
            new Fault.NoiseBand(0, 1e5, -9),
            new Fault.Echo(9.1, -6),
            new Fault.Neighbour(13, -6, 0, 0, 1, 0, Modulation.QAM16, false, null),
            new Fault.Neighbour(8, -3, -70, 40, 2, 0.5, Modulation.QPSK, true, Profile.ETU))
        .isEqualTo(ScenarioReader.parseFaults("--faults", keys, Bandwidth.PRB_25))
        .isEqualTo(ScenarioReader.parseFaults("--faults", " {" + keys + "}", Bandwidth.PRB_25));
  }

  @Test
  void anEmptyListTakesBackAMergedOne() {
    assertThat(faults("<<: {spurs: [{hz: 1, power_db: 0}]}, spurs: []")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          iq_gain_db: 1, iq_phase_deg: 90           | iq_phase_deg: an I/Q phase of 90 is outside -45 to 45 degrees
          spurs: [{hz: 4e6, power_db: 0}]           | spurs: at 25 PRB, a spur of 4000000 is outside -3840000 to 3840000 Hz
          spurs: [{hz: 1}]                          | power_db: the key is missing
          spurs: 5                                  | spurs: needs a list
          noise_bands: [{hz: -3.8e6, width_hz: 1e5, power_db: 0}] | a band's edge of -3850000 is outside
          impulse_us: 3                             | impulse_us: needs 'impulses_per_second'
          amplifier_smoothness: 3                   | needs 'amplifier_backoff_db'
          paths: [{delay_us: -1, power_db: 0}]      | a path's delay of -1 is outside 0 to 50
          paths: [{delay_ns: 9000, power_db: 0}]    | the keys here are delay_us, power_db
          neighbours: [{cell_id: 504, power_db: 0}] | cell_id: 504 is outside 0 to 503
          linewidth_hz: .nan                        | is not a number
          iq_gain_db: 1,5                           | write
          """)
  void aMistakeIsReportedWithItsLine(String keys, String message) {
    assertThatThrownBy(() -> faults(keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("s.yaml:5: ")
        .hasMessageContaining(message);
  }

  @Test
  void aListHasAtMostSixteenItems() {
    assertThatThrownBy(() -> faults("spurs: [" + "{hz: 1, power_db: 0}, ".repeat(17) + "]"))
        .hasMessageContaining("has 17 items; the limit is 16");
  }
}
