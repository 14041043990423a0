package peil.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Doppler;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.OfdmTransform;
import peil.ofdm.Oscillator;
import peil.ofdm.PilotPattern;
import peil.ofdm.PilotSequence;

/**
 * Each fault against its closed form. Most are taken as the difference from the same frames without
 * it.
 */
class FaultsTest {
  private static final Bandwidth BAND = Bandwidth.PRB_25;
  private static final int LENGTH = BAND.samplesPerFrame();
  private static final double RATE = BAND.sampleRateHz();
  private static final double SIGNAL_POWER = 300 / 512.0;
  private static final Link LINK = new Link(BAND, Modulation.QAM16, 7, 0);

  /** One continuous stream. */
  private static ComplexVector stream(
      int frames, Profile profile, double snrDb, IntFunction<List<Fault>> faults) {
    Air air = new Air(BAND, Seeds.random(1, "faults"));
    ComplexVector all = new ComplexVector(frames * LENGTH);
    for (int n = 0; n < frames; n++) {
      air.send(LINK.after(n), new Conditions(profile, 500, snrDb, 0, faults.apply(n)))
          .samples()
          .copyTo(0, all, n * LENGTH, LENGTH);
    }
    return all;
  }

  private static ComplexVector stream(int frames, Fault... faults) {
    return stream(frames, Profile.AWGN, 200, n -> List.of(faults));
  }

  /** What the faults add. The noise is strong, so it must be the same with and without them. */
  private static ComplexVector added(int frames, IntFunction<List<Fault>> faults) {
    ComplexVector with = stream(frames, Profile.AWGN, 10, faults);
    with.addScaled(stream(frames, Profile.AWGN, 10, n -> List.of()), -1);
    return with;
  }

  private static ComplexVector added(int frames, Fault fault) {
    return added(frames, n -> List.of(fault));
  }

  /** The mean of a[n]·b[n − lag]* over a range. */
  private static Complex correlation(ComplexVector a, ComplexVector b, int lag, int from, int to) {
    double re = 0;
    double im = 0;
    for (int n = from; n < to; n++) {
      re += (double) a.re()[n] * b.re()[n - lag] + (double) a.im()[n] * b.im()[n - lag];
      im += (double) a.im()[n] * b.re()[n - lag] - (double) a.re()[n] * b.im()[n - lag];
    }
    return new Complex(re, im).divide(to - from);
  }

  private static Complex correlation(ComplexVector a, ComplexVector b, int lag) {
    return correlation(a, b, lag, lag, a.length());
  }

  private static double powerDb(ComplexVector samples) {
    return 10 * Math.log10(samples.energy() / samples.length() / SIGNAL_POWER);
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "-2, 0", "0, -10"})
  void anImbalanceLeavesTheImageOfTheTextbook(double gainDb, double degrees) {
    ComplexVector clean = stream(40);
    ComplexVector mirrored = clean.copy();
    IntStream.range(0, clean.length()).forEach(n -> mirrored.im()[n] *= -1);
    ComplexVector faulty = stream(40, new Fault.IqImbalance(gainDb, degrees));
    double g = Math.pow(10, gainDb / 20);
    double cos = Math.cos(Math.toRadians(degrees));
    assertThat(correlation(faulty, mirrored, 0).abs() / correlation(faulty, clean, 0).abs())
        .isCloseTo(Math.sqrt((1 - 2 * g * cos + g * g) / (1 + 2 * g * cos + g * g)), within(0.006));
    assertThat(faulty.re()).isEqualTo(clean.re());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3, 6})
  void aClippingAmplifierHasBussgangsGain(double backoffDb) {
    ComplexVector clean = stream(20);
    double ratio = Math.pow(10, backoffDb / 10);
    double gain =
        1 - Math.exp(-ratio) + Math.sqrt(Math.PI * ratio) / 2 * Erf.erfc(Math.sqrt(ratio));
    assertThat(
            correlation(stream(20, new Fault.Amplifier(backoffDb, 100)), clean, 0).getReal()
                / correlation(clean, clean, 0).getReal())
        .isCloseTo(gain / Math.sqrt(1 - Math.exp(-ratio)), within(0.002));
  }

  @Test
  void aSpurIsOneToneThatKeepsItsPhaseWhenItMoves() {
    ComplexVector spur = added(4, n -> List.of(new Fault.Spur(n < 2 ? 613_700.5 : -20_000, -5)));
    assertThat(powerDb(spur)).isCloseTo(-5, within(0.001));
    for (int n = 1; n < spur.length(); n++) {
      assertThat(correlation(spur, spur, 1, n, n + 1).getArgument() * RATE / (2 * Math.PI))
          .isCloseTo(n <= 2 * LENGTH ? 613_700.5 : -20_000, within(5.0));
    }
  }

  @Test
  void aBandOfNoiseHasTheAutocorrelationOfItsRectangle() {
    ComplexVector noise = added(100, new Fault.NoiseBand(-1e6, 200e3, -10));
    assertThat(powerDb(noise)).isCloseTo(-10, within(0.1));
    for (int lag : new int[] {1, 10, 20, 55}) {
      double x = Math.PI * 200e3 * lag / RATE;
      Complex expected =
          new Complex(0, -2 * Math.PI * 1e6 * lag / RATE).exp().multiply(Math.sin(x) / x);
      assertThat(correlation(noise, noise, lag).divide(0.1 * SIGNAL_POWER).subtract(expected).abs())
          .isLessThan(0.03);
    }
  }

  @ParameterizedTest
  @CsvSource({"2000, 3", "3000, 200"})
  void impulsesCoverWhatAPoissonProcessDoesAndHaveItsPower(double perSecond, double micros) {
    ComplexVector noise = added(800, new Fault.Impulses(perSecond, micros, 20));
    double load = perSecond * Math.round(micros * 1e-6 * RATE) / RATE;
    assertThat(
            IntStream.range(0, noise.length()).filter(n -> noise.re()[n] != 0).count()
                / (double) noise.length())
        .isCloseTo(1 - Math.exp(-load), withinPercentage(7));
    assertThat(powerDb(noise)).isCloseTo(20 + 10 * Math.log10(load), within(0.3));
    assertThat(added(2, new Fault.Impulses(0, micros, 20)).energy()).isZero();
  }

  @Test
  void phaseNoiseDecorrelatesAsItsLorentzianLineSays() {
    ComplexVector turn = stream(300, new Fault.PhaseNoise(1000));
    turn.multiplyConjugate(stream(300));
    IntStream.range(0, turn.length())
        .forEach(n -> turn.setPolar(n, 1, Math.atan2(turn.im()[n], turn.re()[n])));
    for (int lag : new int[] {100, 1000, 3000}) {
      assertThat(correlation(turn, turn, lag).getReal())
          .isCloseTo(Math.exp(-Math.PI * 1000 * lag / RATE), within(0.03));
    }
  }

  @Test
  void anEchoIsTheSignalLateAndFadingAtTheSpeed() {
    int delay = 108;
    ComplexVector echo = added(400, new Fault.Echo(1e6 * delay / RATE, -6));
    ComplexVector clean = stream(400);
    assertThat(powerDb(echo)).isCloseTo(-6, within(0.5));
    // Over 32 samples the tap stands still, so the late signal explains the echo, also past the
    // prefix.
    ComplexVector gains = new ComplexVector(echo.length() / 32 - 4);
    double explained = 0;
    for (int i = 0; i < gains.length(); i++) {
      int from = 32 * (i + 4);
      double power = correlation(clean, clean, 0, from - delay, from - delay + 32).getReal();
      Complex gain = correlation(echo, clean, delay, from, from + 32).divide(power);
      gains.set(i, (float) gain.getReal(), (float) gain.getImaginary());
      explained += 32 * power * gain.abs() * gain.abs();
    }
    assertThat(explained / echo.energy()).isGreaterThan(0.999);
    assertThat(correlation(gains, gains, 50).getReal() / correlation(gains, gains, 0).getReal())
        .isCloseTo(Doppler.jakesCorrelation(Doppler.hzAt(500), 50 * 32 / RATE), within(0.05));
  }

  private static Fault neighbour(double timingMicros, double cfoHz, int ports, double occupancy) {
    return new Fault.Neighbour(
        13, -6, timingMicros, cfoHz, ports, occupancy, Modulation.QPSK, false, null);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300, 20_000, -1000})
  void aNeighboursPilotsComeAtItsOwnTimeAndCarrier(int delay) {
    ComplexVector other = added(8, neighbour(1e6 * delay / RATE, 500, 1, 0));
    ComplexVector turn = other.copy();
    Oscillator.fill(turn, 0, -2 * Math.PI * 500 / RATE);
    other.multiply(turn);
    Link link = new Link(BAND, Modulation.QPSK, 13, 3);
    Grid found = Grid.of(BAND);
    ComplexVector body = new ComplexVector(BAND.fftSize());
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      other.copyTo(3 * LENGTH + delay + BAND.bodyStart(symbol), body, 0, body.length());
      new OfdmTransform(BAND).demodulate(body, found.row(symbol));
    }
    Grid pilots = link.pilots().newGrid();
    Grid sent = link.pilots().newGrid();
    link.pilots().gather(found, pilots);
    PilotSequence.fill(link, sent);
    Complex sum =
        IntStream.range(0, PilotPattern.ROWS)
            .mapToObj(row -> correlation(pilots.row(row), sent.row(row), 0))
            .reduce(Complex.ZERO, Complex::add);
    assertThat(20 * Math.log10(sum.abs() / PilotPattern.ROWS)).isCloseTo(-6, within(0.01));
    assertThat(found.power() * 168 / 8).isCloseTo(Math.pow(10, -0.6), withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource({"1, 0.5", "2, 0.25", "1, 1"})
  void aNeighboursDataAddsPowerByItsOccupancy(int ports, double occupancy) {
    double share = (8 * ports + occupancy * (168 - 8 * ports)) / 168;
    assertThat(powerDb(added(200, neighbour(333.3, 0, ports, occupancy))))
        .isCloseTo(-6 + 10 * Math.log10(share), within(0.2));
  }

  @Test
  void faultsThatEndLeaveTheStreamAsItWouldHaveBeen() {
    List<Fault> all =
        List.of(
            new Fault.IqImbalance(1, 5),
            new Fault.Amplifier(3, 2),
            new Fault.Spur(1e5, 0),
            new Fault.Spur(2e5, 0),
            new Fault.NoiseBand(0, 1e5, 0),
            new Fault.Impulses(2000, 3, 20),
            new Fault.PhaseNoise(100),
            new Fault.Echo(9, -6),
            neighbour(5, 0, 2, 0.5));
    float[] faulty = stream(6, Profile.EVA, 20, n -> n == 1 || n == 2 ? all : List.of()).re();
    float[] clean = stream(6, Profile.EVA, 20, n -> List.of()).re();
    assertThat(Arrays.mismatch(faulty, clean)).isEqualTo(LENGTH);
    // The last distorted symbol still spills into the first prefix after it.
    int from = 3 * LENGTH + BAND.bodyStart(0);
    assertThat(Arrays.copyOfRange(faulty, from, 6 * LENGTH))
        .isEqualTo(Arrays.copyOfRange(clean, from, 6 * LENGTH));
  }

  @Test
  void afterARestartAFrameDependsOnItsSeedAlone() {
    Conditions conditions =
        new Conditions(
            Profile.EVA,
            120,
            30,
            0,
            List.of(
                new Fault.Spur(1234, 0),
                new Fault.Impulses(9000, 300, 0),
                new Fault.PhaseNoise(100),
                new Fault.Echo(9, -6),
                neighbour(500, 100, 2, 0.5)));
    Air used = new Air(BAND, Seeds.random(1, "used"));
    used.send(LINK, conditions);
    Air fresh = new Air(BAND, Seeds.random(2, "fresh"));
    List.of(used, fresh).forEach(air -> air.restart(Seeds.random(3, "frame")));
    assertThat(used.send(LINK, conditions).samples().re())
        .isEqualTo(fresh.send(LINK, conditions).samples().re());
  }
}
