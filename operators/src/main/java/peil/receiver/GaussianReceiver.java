package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import peil.equalizer.GaussianOperator;
import peil.estimator.GaussianEstimator;
import peil.estimator.GaussianParameters;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/** The paper's receiver. Estimate, then solve: only the estimator has weights. */
final class GaussianReceiver implements Receiver {
  private final FrontEnd frontEnd = new FrontEnd();
  private final GaussianEstimator estimator = new GaussianEstimator();
  private final Map<PilotPattern, GaussianOperator> operators = new HashMap<>();
  private final Detector detector = new Detector();
  private final Model model;

  GaussianReceiver(Model model) {
    this.model = model;
  }

  @Override
  public Decoded receive(ComplexVector samples, Link link) {
    Observation observed = frontEnd.observe(samples, link);
    GaussianParameters parameters = estimator.estimate(observed, model);
    operators
        .computeIfAbsent(link.pilots(), GaussianOperator::new)
        .solve(observed.pilots(), parameters, detector.channel(link));
    return detector.decide(observed, parameters.cfoHz(), model.version());
  }

  @Override
  public void close() {
    estimator.close();
  }
}
