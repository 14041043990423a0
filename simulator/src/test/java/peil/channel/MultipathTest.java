package peil.channel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.Numerology;
import peil.ofdm.ResourceMapper;
import peil.ofdm.Tap;

class MultipathTest {
  private static final double DOPPLER_HZ = 867;

  /** Tap i is a single ray, whose frequency depends on i. */
  private static double rayHz(int tap) {
    return DOPPLER_HZ * Math.cos(tap);
  }

  @ParameterizedTest
  @EnumSource(names = {"PRB_6", "PRB_15"})
  void theOutputIsTheSumOfDelayedSignalsTimesMovingGains(Bandwidth bandwidth) {
    List<Tap> taps =
        List.of(new Tap(0, 0.4), new Tap(310, 0.3), new Tap(5000, 0.2), new Tap(21_337, 0.1));
    Link link = new Link(bandwidth, Modulation.QAM256, 3, 0);
    byte[] symbols = new byte[bandwidth.dataElements()];
    new Random(1).nextBytes(symbols);
    Grid frame = Grid.of(bandwidth);
    ResourceMapper.map(link, symbols, frame);
    ComplexVector before = frame.row(5);

    int[] steps = {0};
    Fading rays =
        (speedKmh, gains) -> {
          for (int tap = 0; tap < taps.size(); tap++) {
            double turn = 2 * Math.PI * rayHz(tap) * Fading.STEP_SECONDS;
            double amplitude = Math.sqrt(taps.get(tap).power());
            gains.row(0).setPolar(tap, amplitude, turn * (steps[0] + 0.5));
            gains.row(1).setPolar(tap, amplitude * turn, turn * (steps[0] + 0.5) + Math.PI / 2);
            gains.row(2).setPolar(tap, -amplitude * turn * turn / 2, turn * (steps[0] + 0.5));
          }
          steps[0]++;
        };
    ComplexVector samples = new ComplexVector(bandwidth.samplesPerFrame());
    new Multipath(Numerology.of(bandwidth), taps)
        .send(before, frame, rays, 0, samples, Grid.of(bandwidth));

    ComplexVector error = direct(bandwidth, taps, before, frame);
    error.addScaled(samples, -1);
    assertThat(10 * Math.log10(error.energy() / samples.energy())).isLessThan(-65);
  }

  /** TS 36.211 6.12 in continuous time, evaluated subcarrier by subcarrier at t − τ. */
  private static ComplexVector direct(
      Bandwidth bandwidth, List<Tap> taps, ComplexVector before, Grid frame) {
    ComplexVector samples = new ComplexVector(bandwidth.samplesPerFrame());
    double rate = bandwidth.sampleRateHz();
    for (int n = 0; n < samples.length(); n++) {
      for (int tap = 0; tap < taps.size(); tap++) {
        double time = n - taps.get(tap).delayNanos() * 1e-9 * rate;
        int symbol = 13;
        while (symbol >= 0 && time < bandwidth.bodyStart(symbol) - bandwidth.prefixLength(symbol)) {
          symbol--;
        }
        ComplexVector values = symbol < 0 ? before : frame.row(symbol);
        double sinceBody = time - (symbol < 0 ? 0 : bandwidth.bodyStart(symbol));
        double amplitude = Math.sqrt(taps.get(tap).power() / bandwidth.fftSize());
        for (int k = 0; k < values.length(); k++) {
          double phase =
              2 * Math.PI * (bandwidth.frequencyHz(k) * sinceBody + rayHz(tap) * n) / rate;
          samples.re()[n] +=
              (float)
                  (amplitude
                      * (values.re()[k] * Math.cos(phase) - values.im()[k] * Math.sin(phase)));
          samples.im()[n] +=
              (float)
                  (amplitude
                      * (values.re()[k] * Math.sin(phase) + values.im()[k] * Math.cos(phase)));
        }
      }
    }
    return samples;
  }
}
