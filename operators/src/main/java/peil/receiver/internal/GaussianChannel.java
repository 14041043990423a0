package peil.receiver.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import peil.equalizer.GaussianOperator;
import peil.estimator.Architecture;
import peil.estimator.GaussianEstimator;
import peil.estimator.GaussianParameters;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.ofdm.PilotPattern;

/** The paper's estimate. Predict, then solve: only the network has weights. */
final class GaussianChannel extends LearnedChannel {
  private final GaussianEstimator estimator;
  private final Map<PilotPattern, GaussianOperator> operators = new HashMap<>();

  GaussianChannel(Model model) {
    super(model);
    estimator = new GaussianEstimator(Architecture.of(model));
  }

  @Override
  public Estimates estimate(List<Pilots> frames) {
    IntFunction<GaussianParameters> predicted = estimator.estimate(frames, model());
    return (i, channel) -> {
      GaussianParameters parameters = predicted.apply(i);
      operators
          .computeIfAbsent(frames.get(i).pattern(), GaussianOperator::new)
          .solve(frames.get(i).values(), parameters, channel);
      return parameters.cfoHz();
    };
  }

  @Override
  public void close() {
    estimator.close();
  }
}
