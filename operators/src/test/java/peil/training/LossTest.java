package peil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import peil.baseline.SupervisedLoss;
import peil.baseline.TrueExample;
import peil.estimator.Architecture;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.model.TensorSpec;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Layout;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.ResourceMapper;
import peil.ofdm.TestSignal;
import peil.receiver.ChannelEstimator;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.receiver.ReceiverSpec;
import peil.receiver.TestProviders;
import peil.tensor.Device;

class LossTest {
  /** Weights with no zeros among them, so that every path of the graph carries a gradient. */
  private static Model busy(Architecture architecture) {
    Model untrained = architecture.untrained(1);
    float[] weights = untrained.weights();
    Random random = new Random(2);
    for (int i = 0; i < weights.length; i++) {
      weights[i] += (float) (0.01 * random.nextGaussian());
    }
    // The frame head's biases: the CFO's before the linear path, and the spread's at the very end.
    weights[weights.length - (architecture == Architecture.WIENER ? 1 : 9 * 8 * 28 + 2)] =
        architecture == Architecture.WIENER ? 6 : 1.5f;
    return untrained.with(weights);
  }

  private static Example example(TestSignal signal) {
    return new Example(new FrontEnd().observe(signal.samples, signal.link), signal.symbols);
  }

  @ParameterizedTest
  @CsvSource({"GAUSSIAN, 1", "WIENER, 1", "GAUSSIAN, 2", "WIENER, 2"})
  void theGradientOfEveryTensorAgreesWithFiniteDifferences(Architecture architecture, int ports) {
    Link link = new Link(Bandwidth.PRB_6, Modulation.QAM16, 5, 0, ports, Load.FULL);
    List<Example> batch =
        IntStream.range(0, 3).mapToObj(i -> example(new TestSignal(link, 900, 0.05, i))).toList();
    assertGradient(architecture, new Loss(architecture, Device.CPU), batch);
  }

  @ParameterizedTest
  @EnumSource(names = {"SUPERVISED", "SUPERVISED_AGM"})
  void soDoesThatOfTheBaselines(Architecture architecture) {
    Link link = new Link(Bandwidth.PRB_6, Modulation.QAM16, 5, 0);
    List<TrueExample> batch =
        IntStream.range(0, 3)
            .mapToObj(i -> new FrontEnd().observe(new TestSignal(link, 900, 0.05, i).samples, link))
            .map(observed -> TrueExample.of(observed, Grid.of(link.bandwidth()), 0))
            .toList();
    assertGradient(architecture, new SupervisedLoss(architecture, Device.CPU), batch);
  }

  @Test
  void soDoesThatOfAGridGraph() {
    Link link = new Link(Bandwidth.PRB_6, Modulation.QAM16, 5, 0);
    TestProviders.Learned receiver = new TestProviders.Learned();
    assertGradient(
        receiver.untrained(1),
        new Loss(receiver, Device.CPU),
        List.of(example(new TestSignal(link, 0, 0.05, 1))));
  }

  @Test
  void withTwoPortsTheLossIsTheErrorOfTheCombinedSymbols() {
    Link link = new Link(Bandwidth.PRB_50, Modulation.QAM16, 5, 1, 2, Load.FULL);
    TestSignal signal = new TestSignal(link, 0, 0.1, 1);
    try (Receiver receiver = ReceiverKind.PEIL_GAUSSIAN.open();
        Loss loss = new Loss(Architecture.GAUSSIAN, Device.CPU)) {
      ComplexVector found = receiver.receive(signal.samples, link).equalized();
      double error =
          IntStream.of(Layout.of(link).data())
              .mapToDouble(
                  i ->
                      Math.hypot(
                          found.re()[i] - link.modulation().re(signal.symbols[i]),
                          found.im()[i] - link.modulation().im(signal.symbols[i])))
              .average()
              .orElseThrow();
      assertThat(
              (double)
                  loss.evaluate(
                      ModelCodec.shipped("peil-gaussian").weights(),
                      List.of(example(signal)),
                      null))
          .isCloseTo(error, withinPercentage(3));
    }
  }

  private static <E> void assertGradient(
      Architecture architecture, Objective<E> loss, List<E> batch) {
    assertGradient(busy(architecture), loss, batch);
  }

  private static <E> void assertGradient(Model model, Objective<E> loss, List<E> batch) {
    float[] weights = model.weights();
    float[] gradient = new float[weights.length];
    try (loss) {
      loss.evaluate(weights, batch, gradient);
      int start = 0;
      for (TensorSpec tensor : model.layout()) {
        int end = start + tensor.size();
        // Along the gradient, where the slope is largest and a float resolves it best.
        double norm =
            Math.sqrt(IntStream.range(start, end).mapToDouble(i -> Math.pow(gradient[i], 2)).sum());
        float[] above = weights.clone();
        float[] below = weights.clone();
        for (int i = start; i < end; i++) {
          above[i] += (float) (2e-3 * gradient[i] / norm);
          below[i] -= (float) (2e-3 * gradient[i] / norm);
        }
        double slope =
            (loss.evaluate(above, batch, null) - loss.evaluate(below, batch, null)) / 4e-3;
        assertThat(slope).as("%s", tensor).isPositive().isCloseTo(norm, withinPercentage(2));
        start = end;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 0", "6, 5", "25, 1", "50, 3", "75, 2", "100, 4"})
  void theTrainingGraphAndTheJavaOperatorAreTheSameFunction(int prb, int cell) {
    for (Architecture architecture : List.of(Architecture.GAUSSIAN, Architecture.WIENER)) {
      assertSameFunction(new Link(Bandwidth.ofPrb(prb), Modulation.QAM64, cell, 1), architecture);
    }
  }

  private static void assertSameFunction(Link link, Architecture architecture) {
    TestSignal signal = new TestSignal(link, -2000, 0.05, 7);
    Observation observed = new FrontEnd().observe(signal.samples, link);
    Grid channel = Grid.of(link.bandwidth());
    try (ChannelEstimator estimator =
        ReceiverKind.parse(architecture.label()).estimator(busy(architecture), Device.CPU)) {
      double cfoHz = estimator.estimate(new Pilots(link.pilots(), observed.pilots()), channel);
      assertThat(Math.abs(cfoHz) > 100).isEqualTo(architecture == Architecture.GAUSSIAN);
    }
    Grid sent = Grid.of(link.bandwidth());
    ResourceMapper.map(link, signal.symbols, sent);

    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int symbol = 0; symbol < 14; symbol++) {
      ComplexVector h = channel.row(symbol);
      ComplexVector y = observed.received().row(symbol);
      y.multiplyConjugate(h);
      for (int k = 2; k < h.length(); k += 5) {
        double power =
            h.re()[k] * h.re()[k]
                + h.im()[k] * h.im()[k]
                + SymbolError.floor(
                    ReceiverSpec.of(architecture).learner().recipe().criterion(),
                    observed.pilots());
        if (!link.pilots().isPilot(symbol, k)) {
          errors.accept(
              Math.hypot(
                  y.re()[k] / power - sent.row(symbol).re()[k],
                  y.im()[k] / power - sent.row(symbol).im()[k]));
        }
      }
    }
    try (Loss loss = new Loss(architecture, Device.CPU)) {
      double value = loss.evaluate(busy(architecture).weights(), List.of(example(signal)), null);
      assertThat(architecture == Architecture.WIENER ? Math.exp(value) : value)
          .isCloseTo(errors.getAverage(), withinPercentage(0.01));
    }
  }
}
