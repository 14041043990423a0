package peil.paper;

import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import peil.channel.Air;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.equalizer.ChannelStatistics;
import peil.experiment.Ensemble;
import peil.frontend.FrontEnd;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Tap;
import peil.receiver.Decoded;
import peil.receiver.InformedReceivers;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.receiver.Truth;
import peil.score.Score;

/**
 * Holds one receiver's estimates against the truth. Every comparison of a lab meets the same
 * frames.
 */
final class TruthComparison implements AutoCloseable {
  private final Lab lab;
  private final ReceiverKind kind;
  private final @Nullable Receiver receiver;
  private final InformedReceivers informed = new InformedReceivers();
  private final FrontEnd frontEnd = new FrontEnd();

  /**
   * One frame. It holds until the next.
   *
   * @param truth the true channel, at the scale and with the turn of the receiver's estimate
   */
  record Trial(Transmission sent, Decoded decoded, Grid truth) {
    Score score() {
      return Score.of(decoded, sent.symbols(), sent.link().modulation());
    }
  }

  /**
   * Means over frames.
   *
   * @param channelError the power of Ĥ − H over that of H
   * @param phaseRadians by how much Ĥ turns against H from one slot to the next
   */
  record Means(double ser, double channelError, double cfoRmsHz, double phaseRadians) {}

  TruthComparison(Lab lab, ReceiverKind kind, @Nullable Model model) {
    this.lab = lab;
    this.kind = kind;
    receiver = kind.practical() ? kind.open(model, 0, lab.device()) : null;
  }

  /**
   * Decodes the n-th frame of an ensemble.
   *
   * @param forcedErrorHz replaces the front end's CFO with the true one plus this; the truth is
   *     then the channel as it would be without the error
   */
  Trial trial(Air air, Ensemble ensemble, int n, OptionalDouble forcedErrorHz) {
    Transmission sent = draw(lab, air, ensemble, n);
    double trueHz = sent.conditions().cfoHz();
    double toldHz = trueHz + forcedErrorHz.orElse(0);
    Decoded decoded;
    if (receiver != null) {
      decoded =
          receiver.receive(
              forcedErrorHz.isPresent()
                  ? frontEnd.observe(sent.samples(), sent.link(), toldHz)
                  : frontEnd.observe(sent.samples(), sent.link()));
    } else {
      Truth told =
          new Truth(
              sent.channel(),
              toldHz,
              0,
              ChannelStatistics.of(ensemble.bandwidth(), List.of(new Tap(0, 1)), lag -> 1));
      decoded =
          kind == ReceiverKind.ORACLE
              ? informed.oracle(sent.samples(), sent.link(), told)
              : informed.oracleLs(sent.samples(), sent.link(), told);
    }
    Grid truth = Grid.of(ensemble.bandwidth());
    sent.channel().copyTo(truth);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      truth
          .row(symbol)
          .rotate(
              2
                  * Math.PI
                  * (toldHz - decoded.observed().cfoHz())
                  * Bandwidth.symbolCentreSeconds(symbol),
              (float) decoded.observed().gain());
    }
    return new Trial(sent, decoded, truth);
  }

  static Transmission draw(Lab lab, Air air, Ensemble ensemble, int n) {
    return ensemble.draw(air, Seeds.random(lab.seed(), "experiment/" + n));
  }

  static Air air(Ensemble ensemble) {
    return new Air(ensemble.bandwidth(), Seeds.random(0, "experiment"));
  }

  Means measure(Ensemble ensemble, OptionalDouble forcedErrorHz) {
    Air air = air(ensemble);
    double[] sums = new double[4];
    ComplexVector scratch = new ComplexVector(ensemble.bandwidth().subcarriers());
    for (int n = 0; n < lab.frames(); n++) {
      Trial trial = trial(air, ensemble, n, forcedErrorHz);
      Complex[] slots = {Complex.ZERO, Complex.ZERO};
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        scratch.setSum(trial.decoded.channel().row(symbol), -1, trial.truth.row(symbol));
        sums[1] +=
            scratch.energy()
                / (scratch.length()
                    * Bandwidth.SYMBOLS
                    * Math.pow(trial.decoded.observed().gain(), 2));
        scratch.setProductWithConjugate(
            trial.decoded.channel().row(symbol), trial.truth.row(symbol));
        slots[symbol / 7] =
            slots[symbol / 7].add(new Complex(sum(scratch.re()), sum(scratch.im())));
      }
      sums[0] += trial.score().ser();
      sums[2] += Math.pow(trial.decoded.cfoHz() - trial.sent.conditions().cfoHz(), 2);
      sums[3] += slots[1].multiply(slots[0].conjugate()).getArgument();
    }
    return new Means(
        sums[0] / lab.frames(),
        sums[1] / lab.frames(),
        Math.sqrt(sums[2] / lab.frames()),
        sums[3] / lab.frames());
  }

  private static double sum(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum;
  }

  @Override
  public void close() {
    if (receiver != null) {
      receiver.close();
    }
  }
}
