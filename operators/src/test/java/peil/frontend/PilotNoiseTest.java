package peil.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.ofdm.Tap;

class PilotNoiseTest {
  private static Grid pilots(Bandwidth bandwidth, double delayNanos, double noisePower) {
    PilotPattern pattern = new PilotPattern(bandwidth, 2);
    Grid channel = Grid.of(bandwidth);
    for (int symbol = 0; symbol < channel.rows(); symbol++) {
      new Tap(delayNanos, 1).respond(bandwidth, channel.row(symbol));
    }
    Grid pilots = pattern.newGrid();
    pattern.gather(channel, pilots);
    Random random = new Random(1);
    for (int row = 0; row < pilots.rows(); row++) {
      for (int m = 0; m < pilots.columns(); m++) {
        pilots.row(row).re()[m] += (float) (Math.sqrt(noisePower / 2) * random.nextGaussian());
        pilots.row(row).im()[m] += (float) (Math.sqrt(noisePower / 2) * random.nextGaussian());
      }
    }
    return pilots;
  }

  @ParameterizedTest
  @ValueSource(doubles = {-200, 0, 1000, 2500, 4000, 5200})
  void aPathWithinThePrefixIsNotTakenForNoise(double delayNanos) {
    assertThat(PilotNoise.power(pilots(Bandwidth.PRB_50, delayNanos, 0)))
        .isLessThan(Math.pow(10, -4.5));
    assertThat(PilotNoise.power(pilots(Bandwidth.PRB_100, delayNanos, 0.01)))
        .isCloseTo(0.01, withinPercentage(20));
  }
}
