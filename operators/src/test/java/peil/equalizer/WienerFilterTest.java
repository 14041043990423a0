package peil.equalizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexField;
import org.apache.commons.math3.linear.Array2DRowFieldMatrix;
import org.apache.commons.math3.linear.ArrayFieldVector;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.FieldMatrix;
import org.apache.commons.math3.linear.FieldVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.Doppler;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.ofdm.Tap;

class WienerFilterTest {
  private static final PilotPattern PATTERN = new PilotPattern(Bandwidth.PRB_15, 4);
  private static final Bandwidth BANDWIDTH = PATTERN.bandwidth();
  private static final int PER_ROW = PATTERN.perRow();

  @Test
  void theRobustFilterIsTheTextbookFormulaForUniformDelays() {
    assertTextbook(
        ChannelStatistics.robust(BANDWIDTH),
        Doppler.hzAt(360),
        hz -> {
          double x = Math.PI * hz * 5.4e-6;
          return delay(hz, 2500).multiply(x == 0 ? 1 : Math.sin(x) / x);
        });
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 300})
  void theGeniesFilterIsTheTextbookFormulaForItsTaps(double dopplerHz) {
    List<Tap> taps = List.of(new Tap(0, 0.6), new Tap(310, 0.3), new Tap(2510, 0.1));
    assertTextbook(
        ChannelStatistics.of(BANDWIDTH, taps, lag -> Doppler.jakesCorrelation(dopplerHz, lag)),
        dopplerHz,
        hz ->
            taps.stream()
                .map(tap -> delay(hz, tap.delayNanos()).multiply(tap.power()))
                .reduce(Complex::add)
                .orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(doubles = {-10, -20, -30, -40})
  void theNoiseIsFoundFromThePilots(double noiseDb) {
    PilotPattern pattern = new PilotPattern(Bandwidth.PRB_50, 1);
    Grid pilots = InterpolationTest.randomPilots(pattern);
    pilots.scale((float) Math.sqrt(Math.pow(10, noiseDb / 10) / 2));
    for (int row = 0; row < 4; row++) {
      for (int m = 0; m < pattern.perRow(); m++) {
        pilots.row(row).re()[m] += 1;
      }
    }
    double found =
        new WienerFilter(pattern, ChannelStatistics.robust(Bandwidth.PRB_50))
            .filter(pilots, Grid.of(Bandwidth.PRB_50));
    // A single path is far from what the filter assumes, which shifts the best fit a little.
    assertThat(10 * Math.log10(found)).isCloseTo(noiseDb, within(5.0));
  }

  /** Compares with Ĥ = R_hp·(R_pp + σ²I)⁻¹·p, worked out in full. */
  private static void assertTextbook(
      ChannelStatistics statistics, double dopplerHz, DoubleFunction<Complex> alongFrequency) {
    double noise = 0.01;
    Grid pilots = InterpolationTest.randomPilots(PATTERN);
    FieldMatrix<Complex> covariance =
        new Array2DRowFieldMatrix<>(ComplexField.getInstance(), 4 * PER_ROW, 4 * PER_ROW);
    FieldVector<Complex> observed = new ArrayFieldVector<>(ComplexField.getInstance(), 4 * PER_ROW);
    for (int p = 0; p < 4 * PER_ROW; p++) {
      int row = p / PER_ROW;
      covariance.setRowVector(
          p,
          toPilots(
              PilotPattern.symbol(row),
              PATTERN.subcarrier(row, p % PER_ROW),
              dopplerHz,
              alongFrequency));
      covariance.addToEntry(p, p, new Complex(noise));
      observed.setEntry(
          p, new Complex(pilots.row(row).re()[p % PER_ROW], pilots.row(row).im()[p % PER_ROW]));
    }
    FieldVector<Complex> solved =
        new FieldLUDecomposition<>(covariance).getSolver().solve(observed);

    Grid channel = Grid.of(BANDWIDTH);
    new WienerFilter(PATTERN, statistics).filter(pilots, noise, channel);
    for (int symbol : new int[] {0, 2, 7, 13}) {
      for (int k = 0; k < BANDWIDTH.subcarriers(); k += 7) {
        Complex expected = toPilots(symbol, k, dopplerHz, alongFrequency).dotProduct(solved);
        assertThat(
                expected
                    .subtract(new Complex(channel.row(symbol).re()[k], channel.row(symbol).im()[k]))
                    .abs())
            .isLessThan(2e-3);
      }
    }
  }

  private static FieldVector<Complex> toPilots(
      int symbol, int k, double dopplerHz, DoubleFunction<Complex> alongFrequency) {
    return new ArrayFieldVector<>(
        IntStream.range(0, 4 * PER_ROW)
            .mapToObj(
                p ->
                    alongFrequency
                        .apply(
                            BANDWIDTH.frequencyHz(k)
                                - BANDWIDTH.frequencyHz(
                                    PATTERN.subcarrier(p / PER_ROW, p % PER_ROW)))
                        .multiply(
                            Doppler.jakesCorrelation(
                                dopplerHz,
                                Bandwidth.symbolCentreSeconds(symbol)
                                    - Bandwidth.symbolCentreSeconds(
                                        PilotPattern.symbol(p / PER_ROW)))))
            .toArray(Complex[]::new));
  }

  private static Complex delay(double hz, double nanos) {
    return new Complex(0, -2 * Math.PI * hz * nanos * 1e-9).exp();
  }
}
