package peil.adaptation;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * How one model does on held-out frames, frame by frame.
 *
 * @param ser against the labels, or for a site profile as the likelihood expects it
 * @param negativeLogLikelihood the mean negative log-likelihood of what was received, which needs
 *     no labels
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HoldoutScores(double[] ser, double[] negativeLogLikelihood) {
  /** Standard errors by which a gain must stand out from the frames' scatter. */
  private static final double CONFIDENCE = 2;

  private static final double LEAST_GAIN = 0.015;

  /** In noise, the loss favours a channel that is a little too strong, at this cost in nats. */
  private static final double TOLERATED_LIKELIHOOD_LOSS = 0.15;

  double meanSer() {
    return StatUtils.mean(ser);
  }

  /** Whether it makes fewer errors, by enough to matter and by more than chance. */
  boolean hasLowerSerThan(HoldoutScores other) {
    return meanSer() < (1 - LEAST_GAIN) * other.meanSer() && surelyBelow(ser, other.ser);
  }

  boolean hasHigherSerThan(HoldoutScores other) {
    return other.hasLowerSerThan(this);
  }

  /** Whether it explains the received signal about as well, or better. */
  boolean fitsAsWellAs(HoldoutScores other) {
    return StatUtils.mean(negativeLogLikelihood)
        <= StatUtils.mean(other.negativeLogLikelihood) + TOLERATED_LIKELIHOOD_LOSS;
  }

  boolean fitsBetterThan(HoldoutScores other) {
    return surelyBelow(negativeLogLikelihood, other.negativeLogLikelihood);
  }

  /** By how much it explains the received signal better, in nats for each element. */
  double gainOver(HoldoutScores other) {
    return StatUtils.meanDifference(other.negativeLogLikelihood, negativeLogLikelihood);
  }

  /** The same, in the frame where that is least. */
  double worstGainOver(HoldoutScores other) {
    return StatUtils.min(
        MathArrays.ebeSubtract(other.negativeLogLikelihood, negativeLogLikelihood));
  }

  private static boolean surelyBelow(double[] these, double[] those) {
    double gain = StatUtils.meanDifference(those, these);
    return these.length > 1
        && gain
            > CONFIDENCE
                * Math.sqrt(StatUtils.varianceDifference(those, these, gain) / these.length);
  }
}
