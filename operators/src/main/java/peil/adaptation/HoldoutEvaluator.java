package peil.adaptation;

import java.util.List;
import peil.frontend.PilotNoise;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.ofdm.Grid;
import peil.ofdm.Modulation;
import peil.receiver.ChannelEstimator;
import peil.training.Example;

/** Scores models on held-out frames, through the same estimator that decodes with them. */
final class HoldoutEvaluator {
  /** The pilots are weighed as if sampled like the data. */
  private static final double PILOT_WEIGHT = 0.2;

  private final ChannelEstimator estimator;
  private final List<Example> frames;
  private final Grid channel;

  /** For each frame, the noise under which every model is judged. */
  private final double[] noise;

  private final boolean labelsAreDecisions;

  HoldoutEvaluator(
      ChannelEstimator estimator, List<Example> frames, Model current, boolean labelsAreDecisions) {
    this.labelsAreDecisions = labelsAreDecisions;
    this.estimator = estimator;
    this.frames = frames;
    channel = Grid.of(frames.get(0).link().bandwidth());
    estimator.use(current);
    noise =
        frames.stream()
            .mapToDouble(
                frame -> {
                  Sums sums = sums(frame, 0);
                  return Math.max(PilotNoise.power(frame.pilots()), sums.residual / sums.elements)
                      + 1e-6;
                })
            .toArray();
  }

  /**
   * Whether the received signal alone bears out a gain against the labels. Decisions can flatter a
   * model that shares their errors, so with them it must show the gain too.
   */
  boolean signalAgrees(HoldoutScores candidate, HoldoutScores current) {
    return labelsAreDecisions ? candidate.fitsBetterThan(current) : candidate.fitsAsWellAs(current);
  }

  HoldoutScores score(Model model) {
    estimator.use(model);
    HoldoutScores scores = new HoldoutScores(new double[frames.size()], new double[frames.size()]);
    for (int i = 0; i < frames.size(); i++) {
      Sums sums = sums(frames.get(i), noise[i]);
      scores.ser()[i] = (double) sums.errors / sums.elements;
      // The data look the same after a quarter turn of the channel; the pilots do not.
      scores.negativeLogLikelihood()[i] =
          (PILOT_WEIGHT * pilotError(frames.get(i)) / noise[i] - sums.logLikelihood)
              / sums.elements;
    }
    return scores;
  }

  /** Leaves the frame's estimate in {@link #channel}. A noise of 0 skips the likelihood. */
  private Sums sums(Example frame, double noisePower) {
    estimator.estimate(new Pilots(frame.link().pilots(), frame.pilots()), channel);
    Modulation modulation = frame.link().modulation();
    Sums sums = new Sums();
    frame.forEach(
        (symbol, k, re, im, sent) -> {
          EqualizedElement element =
              new EqualizedElement(
                  re, im, channel.row(symbol).re()[k], channel.row(symbol).im()[k]);
          sums.elements++;
          sums.errors += modulation.decide(element.re, element.im) == sent ? 0 : 1;
          sums.residual += element.residual(modulation);
          sums.logLikelihood += noisePower > 0 ? element.logLikelihood(modulation, noisePower) : 0;
        });
    return sums;
  }

  private double pilotError(Example frame) {
    Grid error = frame.link().pilots().newGrid();
    frame.link().pilots().gather(channel, error);
    double energy = 0;
    for (int row = 0; row < error.rows(); row++) {
      error.row(row).addScaled(frame.pilots().row(row), -1);
      energy += error.row(row).energy();
    }
    return energy;
  }

  private static final class Sums {
    int elements;
    int errors;
    double residual;
    double logLikelihood;
  }
}
