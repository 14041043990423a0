package peil.adaptation;

import java.util.List;
import java.util.stream.Stream;
import peil.equalizer.internal.EqualizedElement;
import peil.frontend.PilotNoise;
import peil.frontend.internal.PortPilots;
import peil.model.Model;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.internal.Element;
import peil.receiver.ChannelEstimator;
import peil.training.Example;
import peil.training.internal.LabelledElements;

/** Scores models on held-out frames, through the same estimator that decodes with them. */
final class HoldoutEvaluator {
  /** The pilots are weighed as if sampled like the data. */
  private static final double PILOT_WEIGHT = 0.2;

  private final ChannelEstimator estimator;
  private final List<Example> frames;

  /** By port. */
  private final List<Grid> channels;

  /** For each frame, the noise under which every model is judged. */
  private final double[] noise;

  private final boolean labelsAreDecisions;

  HoldoutEvaluator(
      ChannelEstimator estimator, List<Example> frames, Model current, boolean labelsAreDecisions) {
    this.labelsAreDecisions = labelsAreDecisions;
    this.estimator = estimator;
    this.frames = frames;
    Link link = frames.get(0).link();
    channels = Stream.generate(() -> Grid.of(link.bandwidth())).limit(link.ports()).toList();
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

  /** Leaves the frame's estimate in {@link #channels}. A noise of 0 skips the likelihood. */
  private Sums sums(Example frame, double noisePower) {
    LabelledElements labelled = frame.elements();
    for (int port = 0; port < channels.size(); port++) {
      estimator.estimate(labelled.ports().get(port).pilots(), channels.get(port));
      labelled.ports().get(port).rescale(channels.get(port));
    }
    Sums sums = new Sums();
    labelled.forEach(
        (symbol, k, modulation, received, labels) -> {
          EqualizedElement element =
              EqualizedElement.of(received, channels, labelled.layout(), symbol, k);
          sums.elements++;
          sums.errors += modulation.decide(element.re(), element.im()) == labels[k] ? 0 : 1;
          sums.residual += element.residual(Element.Data.of(modulation));
          if (noisePower > 0) {
            double precision = element.gain() / noisePower;
            sums.logLikelihood +=
                logLikelihood(element.re(), modulation, precision)
                    + logLikelihood(element.im(), modulation, precision);
          }
        });
    return sums;
  }

  /** Along one axis, the log of the sum over all symbols X of exp(−|Y − Ĥ·X|² / noise). */
  private static double logLikelihood(float value, Modulation modulation, double precision) {
    double nearest = modulation.offLevel(value);
    double sum = 0;
    for (int level = 0; level < modulation.levels(); level++) {
      double distance = value - modulation.amplitude(level);
      double excess = precision * (distance * distance - nearest * nearest);
      sum += excess < 15 ? Math.exp(-excess) : 0;
    }
    return Math.log(sum) - precision * nearest * nearest;
  }

  private double pilotError(Example frame) {
    double energy = 0;
    for (int port = 0; port < channels.size(); port++) {
      PortPilots measured = frame.elements().ports().get(port);
      Grid error = measured.pilots().pattern().newGrid();
      measured.pilots().pattern().gather(channels.get(port), error);
      for (int row = 0; row < error.rows(); row++) {
        error.row(row).addScaled(measured.pilots().values().row(row), -measured.level());
        energy += error.row(row).energy();
      }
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
