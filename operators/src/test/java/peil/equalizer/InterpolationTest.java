package peil.equalizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

class InterpolationTest {
  private static final Bandwidth BANDWIDTH = Bandwidth.PRB_6;

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 5})
  void straightLinesAreExactOnAPlaneOutToTheCorners(int shift) {
    PilotPattern pattern = new PilotPattern(BANDWIDTH, shift);
    Grid plane = Grid.of(BANDWIDTH);
    for (int symbol = 0; symbol < 14; symbol++) {
      for (int k = 0; k < 72; k++) {
        plane.row(symbol).set(k, 0.02f * k - 0.1f * symbol, 0.05f * symbol);
      }
    }
    Grid pilots = pattern.newGrid();
    pattern.gather(plane, pilots);
    Grid channel = Grid.of(BANDWIDTH);
    new LinearInterpolator(pattern).interpolate(pilots, channel);
    for (int symbol = 0; symbol < 14; symbol++) {
      assertThat(channel.row(symbol).re()).containsExactly(plane.row(symbol).re(), within(1e-5f));
      assertThat(channel.row(symbol).im()).containsExactly(plane.row(symbol).im(), within(1e-5f));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 5})
  void theKernelIsAGaussianMeanOfThePilots(int shift) {
    PilotPattern pattern = new PilotPattern(BANDWIDTH, shift);
    Grid pilots = randomPilots(pattern);
    Grid channel = Grid.of(BANDWIDTH);
    new GaussianKernel(pattern).smoothPilots(pilots, channel);
    for (int symbol = 0; symbol < 14; symbol++) {
      for (int k = 0; k < 72; k++) {
        double sum = 0;
        double weights = 0;
        for (int p = 0; p < 48; p++) {
          double distance =
              Math.hypot(
                  symbol - PilotPattern.symbol(p / 12), k - pattern.subcarrier(p / 12, p % 12));
          weights += Math.exp(-distance * distance / 8);
          sum += Math.exp(-distance * distance / 8) * pilots.row(p / 12).re()[p % 12];
        }
        assertThat((double) channel.row(symbol).re()[k]).isCloseTo(sum / weights, within(2e-3));
      }
    }
  }

  static Grid randomPilots(PilotPattern pattern) {
    Random random = new Random(1);
    Grid pilots = pattern.newGrid();
    for (int row = 0; row < 4; row++) {
      for (int m = 0; m < pattern.perRow(); m++) {
        pilots.row(row).set(m, (float) random.nextGaussian(), (float) random.nextGaussian());
      }
    }
    return pilots;
  }
}
