package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import peil.equalizer.GaussianOperator;
import peil.estimator.GaussianEstimator;
import peil.estimator.GaussianNetwork;
import peil.estimator.GaussianParameters;
import peil.model.Model;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** The paper's estimate. Predict, then solve: only the network has weights. */
final class GaussianChannel implements ChannelEstimator {
  private final GaussianEstimator estimator = new GaussianEstimator();
  private final Map<PilotPattern, GaussianOperator> operators = new HashMap<>();
  private Model model;

  GaussianChannel(Model model) {
    this.model = model;
  }

  @Override
  public double estimate(PilotPattern pattern, Grid pilots, Grid channel) {
    GaussianParameters parameters = estimator.estimate(pattern, pilots, model);
    operators.computeIfAbsent(pattern, GaussianOperator::new).solve(pilots, parameters, channel);
    return parameters.cfoHz();
  }

  @Override
  public void use(Model next) {
    if (next != model) {
      next.require(GaussianNetwork.NAME, GaussianNetwork.LAYOUT);
      model = next;
    }
  }

  @Override
  public long modelVersion() {
    return model.version();
  }

  @Override
  public void close() {
    estimator.close();
  }
}
