package peil.receiver;

import java.util.List;
import java.util.function.IntFunction;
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
  public IntFunction<Decoded> receive(List<Observation> frames) {
    ChannelEstimator.Estimates estimates =
        estimator.estimate(
            frames.stream()
                .map(frame -> new Pilots(frame.link().pilots(), frame.pilots()))
                .toList());
    long modelVersion = estimator.modelVersion();
    return i -> {
      Observation observed = frames.get(i);
      double cfoHz = estimates.write(i, detector.channel(observed.link()));
      return detector.decide(observed, refine, cfoHz, modelVersion);
    };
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
