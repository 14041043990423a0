package peil.receiver;

import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;

/** Every practical receiver: observe, estimate the channel from the pilots, divide, decide. */
final class PilotReceiver implements Receiver {
  private final FrontEnd frontEnd = new FrontEnd();
  private final Detector detector = new Detector();
  private final ChannelEstimator estimator;

  private final int refine;

  PilotReceiver(ChannelEstimator estimator, int refine) {
    this.refine = refine;
    this.estimator = estimator;
  }

  @Override
  public Decoded receive(ComplexVector samples, Link link) {
    return receive(frontEnd.observe(samples, link));
  }

  @Override
  public Decoded receive(Observation observed) {
    Link link = observed.link();
    double cfoHz =
        estimator.estimate(new Pilots(link.pilots(), observed.pilots()), detector.channel(link));
    return detector.decide(observed, refine, cfoHz, estimator.modelVersion());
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
