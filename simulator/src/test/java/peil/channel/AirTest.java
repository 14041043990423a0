package peil.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.OfdmTransform;
import peil.ofdm.ResourceMapper;

/** The whole channel against closed forms, through a bare FFT and the true channel. */
class AirTest {
  private static final Profile FLAT = Profile.rayleigh("flat", new double[] {0}, new double[] {0});

  private static Grid demodulate(Transmission sent) {
    Bandwidth bandwidth = sent.link().bandwidth();
    Grid received = Grid.of(bandwidth);
    ComplexVector body = new ComplexVector(bandwidth.fftSize());
    OfdmTransform transform = new OfdmTransform(bandwidth);
    for (int symbol = 0; symbol < 14; symbol++) {
      sent.samples().copyTo(bandwidth.bodyStart(symbol), body, 0, body.length());
      transform.demodulate(body, received.row(symbol));
    }
    return received;
  }

  private static double mean(
      Link link, Conditions conditions, int frames, ToDoubleFunction<Transmission> figure) {
    Air air = new Air(link.bandwidth(), Seeds.random(0, "test"));
    return IntStream.range(0, frames)
        .mapToDouble(
            n -> {
              air.restart(Seeds.random(n, "test"));
              return figure.applyAsDouble(air.send(link, conditions));
            })
        .average()
        .orElseThrow();
  }

  private static double ser(Transmission sent) {
    Link link = sent.link();
    ComplexVector y = new ComplexVector(sent.symbols().length);
    ComplexVector h = new ComplexVector(y.length());
    link.pilots().gatherData(demodulate(sent), y);
    link.pilots().gatherData(sent.channel(), h);
    y.multiplyConjugate(h);
    return IntStream.range(0, y.length())
        .map(
            i -> {
              float power = h.re()[i] * h.re()[i] + h.im()[i] * h.im()[i];
              return link.modulation().decide(y.re()[i] / power, y.im()[i] / power)
                      == sent.symbols()[i]
                  ? 0
                  : 1;
            })
        .average()
        .orElseThrow();
  }

  /** The power of Y − H·X. */
  private static double disturbance(Transmission sent) {
    Grid expected = Grid.of(sent.link().bandwidth());
    ResourceMapper.map(sent.link(), sent.symbols(), expected);
    Grid received = demodulate(sent);
    for (int symbol = 0; symbol < 14; symbol++) {
      expected.row(symbol).multiply(sent.channel().row(symbol));
      received.row(symbol).addScaled(expected.row(symbol), -1);
    }
    return received.power();
  }

  @ParameterizedTest
  @CsvSource({
    "6, qpsk, 6",
    "15, 16qam, 13",
    "25, 64qam, 19",
    "50, 256qam, 25",
    "75, 16qam, 10",
    "100, qpsk, 3"
  })
  void serInAwgnIsThatOfSquareQam(int prb, String modulation, double snrDb) {
    Link link = new Link(Bandwidth.ofPrb(prb), Modulation.parse(modulation), 1, 0);
    double m = link.modulation().order();
    double perAxis =
        (1 - 1 / Math.sqrt(m)) * Erf.erfc(Math.sqrt(1.5 * Math.pow(10, snrDb / 10) / (m - 1)));
    assertThat(mean(link, new Conditions(Profile.AWGN, 0, snrDb, 0), 3000 / prb, AirTest::ser))
        .isCloseTo(1 - Math.pow(1 - perAxis, 2), withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"flat, qpsk, 5", "flat, 16qam, 15", "EVA, 16qam, 20", "EVA, 64qam, 30"})
  void serInRayleighFadingIsThatOfSquareQam(String channel, String modulation, double snrDb) {
    boolean flat = channel.equals("flat");
    Link link =
        new Link(flat ? Bandwidth.PRB_6 : Bandwidth.PRB_50, Modulation.parse(modulation), 1, 0);
    double m = link.modulation().order();
    double g = 1.5 * Math.pow(10, snrDb / 10) / (m - 1);
    double mu = Math.sqrt(g / (1 + g));
    double q = 1 - 1 / Math.sqrt(m);
    double theory = 2 * q * (1 - mu) - q * q * (1 - 4 / Math.PI * mu * Math.atan(1 / mu));
    assertThat(
            mean(
                link,
                new Conditions(flat ? FLAT : Profile.EVA, 0, snrDb, 0),
                flat ? 10_000 : 1500,
                AirTest::ser))
        .isCloseTo(theory, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({"120, 289.1", "360, 867.3"})
  void iciHasThePowerThatTheDopplerPredicts(double speedKmh, double dopplerHz) {
    Link link = new Link(Bandwidth.PRB_25, Modulation.QAM16, 1, 0);
    assertThat(
            mean(link, new Conditions(Profile.EVA, speedKmh, 200, 0), 1000, AirTest::disturbance))
        .isCloseTo(Math.pow(Math.PI * dopplerHz / 15_000, 2) / 6, withinPercentage(5));
  }

  @Test
  void onlyTapsBeyondThePrefixMakeSymbolsInterfere() {
    Link link = new Link(Bandwidth.PRB_50, Modulation.QAM16, 1, 0);
    assertThat(mean(link, new Conditions(Profile.EVA, 0, 200, 0), 20, AirTest::disturbance))
        .isLessThan(1e-10);
    assertThat(mean(link, new Conditions(Profile.ETU, 0, 200, 0), 200, AirTest::disturbance))
        .isBetween(1e-4, 3e-4);
  }

  @Test
  void fadingAndOscillatorRunOnAcrossFrames() {
    Link link = new Link(Bandwidth.PRB_6, Modulation.QPSK, 1, 0);
    Air air = new Air(link.bandwidth(), Seeds.random(1, "test"));
    Conditions conditions = new Conditions(Profile.EVA, 30, 30, 250);
    ComplexVector end = air.send(link, conditions).channel().row(13).copy();
    ComplexVector start = air.send(link.after(1), conditions).channel().row(0);
    end.rotate(Math.PI / 2); // 250 Hz for 1 ms
    end.addScaled(start, -1);
    assertThat(end.energy() / start.energy()).isLessThan(0.01);
  }
}
