package peil.receiver.internal;

import java.util.List;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.receiver.ChannelEstimator;

/**
 * Takes what is no number in a plug-in's estimate for a channel of zero, so the job's figures stay
 * numbers.
 */
public final class FiniteChannel implements ChannelEstimator {
  /** Far above any symbol's, with pilots at unit power, and small enough to square. */
  private static final double MOST_ENERGY = 1e12;

  private final ChannelEstimator estimator;

  public FiniteChannel(ChannelEstimator estimator) {
    this.estimator = estimator;
  }

  @Override
  public Estimates estimate(List<Pilots> frames) {
    Estimates estimates = estimator.estimate(frames);
    return (frame, channel) -> {
      double cfoHz = estimates.write(frame, channel);
      for (int symbol = 0; symbol < channel.rows(); symbol++) {
        if (!(channel.row(symbol).energy() < MOST_ENERGY)) {
          channel.row(symbol).clear();
        }
      }
      return Float.isFinite((float) cfoHz) ? cfoHz : 0;
    };
  }

  @Override
  public void use(Model model) {
    estimator.use(model);
  }

  @Override
  public long modelVersion() {
    return estimator.modelVersion();
  }

  @Override
  public void close() {
    estimator.close();
  }
}
