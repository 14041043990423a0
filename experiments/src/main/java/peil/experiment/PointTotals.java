package peil.experiment;

import org.apache.commons.math3.distribution.TDistribution;
import peil.channel.Transmission;
import peil.receiver.Decoded;
import peil.score.Score;

/** The sums behind a {@link Point}. */
record PointTotals(
    long frames,
    Score score,
    double serSquares,
    double cfoSum,
    double cfoSquares,
    double cfoErrorSquares) {
  static final PointTotals NONE = new PointTotals(0, Score.NONE, 0, 0, 0, 0);

  static PointTotals of(Transmission sent, Decoded decoded) {
    Score score = Score.of(decoded, sent.symbols(), sent.link().modulation());
    double cfoHz = sent.conditions().cfoHz();
    double errorHz = decoded.cfoHz() - cfoHz;
    return new PointTotals(
        1, score, score.ser() * score.ser(), cfoHz, cfoHz * cfoHz, errorHz * errorHz);
  }

  PointTotals plus(PointTotals other) {
    return new PointTotals(
        frames + other.frames,
        score.plus(other.score),
        serSquares + other.serSquares,
        cfoSum + other.cfoSum,
        cfoSquares + other.cfoSquares,
        cfoErrorSquares + other.cfoErrorSquares);
  }

  Point point(Contender contender, Ensemble ensemble) {
    double ser = score.ser();
    double margin = margin();
    boolean cfoVaries = ensemble.cfoHz().isEmpty() && frames > 1;
    return new Point(
        contender.receiver().label(),
        contender.refine(),
        ensemble.profile().name(),
        ensemble.speedKmh(),
        ensemble.snrDb(),
        ensemble.bandwidth().prb(),
        ensemble.modulation().label(),
        ensemble.timingNanos(),
        frames,
        ser,
        Math.max(0, ser - margin),
        Math.min(1, ser + margin),
        score.ber(),
        score.evm(),
        Math.sqrt(cfoErrorSquares / frames),
        cfoVaries ? 1 - cfoErrorSquares / (cfoSquares - cfoSum * cfoSum / frames) : null);
  }

  /** Half the interval, by Student's t over the frames' SERs. */
  private double margin() {
    if (frames < 2) {
      return 1;
    }
    if (score.symbolErrors() == 0) {
      // No spread to go by: the rule of three, as if symbols failed independently.
      return 3.0 / score.symbols();
    }
    double variance = Math.max(0, serSquares - frames * score.ser() * score.ser()) / (frames - 1);
    return new TDistribution(frames - 1.0).inverseCumulativeProbability(0.975)
        * Math.sqrt(variance / frames);
  }
}
