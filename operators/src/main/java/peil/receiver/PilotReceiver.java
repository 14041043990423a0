package peil.receiver;

import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;

/** Every practical receiver: observe, estimate the channel from the pilots, divide, decide. */
final class PilotReceiver implements Receiver {
  private final FrontEnd frontEnd = new FrontEnd();
  private final Detector detector = new Detector();
  private final ChannelEstimator estimator;

  PilotReceiver(ChannelEstimator estimator) {
    this.estimator = estimator;
  }

  @Override
  public Decoded receive(ComplexVector samples, Link link) {
    Observation observed = frontEnd.observe(samples, link);
    double cfoHz = estimator.estimate(link.pilots(), observed.pilots(), detector.channel(link));
    return detector.decide(observed, cfoHz, estimator.modelVersion());
  }

  @Override
  public void use(Model model) {
    estimator.use(model);
  }

  @Override
  public void close() {
    estimator.close();
  }
}
