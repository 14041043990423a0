package peil.bench.internal;

import peil.job.Delivery;

/**
 * What came out of a job, against what went in.
 *
 * @param lost frames that gave no symbols
 * @param repeated further copies of a frame's symbols
 * @param windowsWrong windows that are missing, or whose last copy differs from a recount of the
 *     last copies of its frames' symbols
 * @param versionsBack frames decoded by an earlier model than the one before, and published models
 *     that are older than the one before, or that give its number to other weights
 */
public record FaultCounts(
    long frames,
    long lost,
    long repeated,
    long windows,
    long windowsWrong,
    long windowsRepeated,
    long modelsPublished,
    long versionsBack) {
  static final FaultCounts NONE = new FaultCounts(0, 0, 0, 0, 0, 0, 0, 0);

  FaultCounts plus(FaultCounts other) {
    return new FaultCounts(
        frames + other.frames,
        lost + other.lost,
        repeated + other.repeated,
        windows + other.windows,
        windowsWrong + other.windowsWrong,
        windowsRepeated + other.windowsRepeated,
        modelsPublished + other.modelsPublished,
        versionsBack + other.versionsBack);
  }

  /** Whether this is what a delivery promises. */
  public boolean keeps(Delivery delivery) {
    return lost + windowsWrong + versionsBack == 0
        && (delivery == Delivery.AT_LEAST_ONCE || repeated + windowsRepeated == 0);
  }
}
