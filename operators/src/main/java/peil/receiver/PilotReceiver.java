package peil.receiver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.frontend.internal.PortPilots;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.receiver.internal.PortEstimator;
import peil.site.SiteProfile;
import peil.site.internal.SiteOperator;

/** Every practical receiver: observe, estimate the channel from the pilots, divide, decide. */
final class PilotReceiver implements Receiver {

  private final FrontEnd frontEnd = new FrontEnd();
  private final Detector detector = new Detector();
  private final ChannelEstimator estimator;

  private final int refine;
  private final SiteOperator operator;
  private @Nullable Model model;

  PilotReceiver(ChannelEstimator estimator, int refine) {
    this.refine = refine;
    this.estimator = estimator;
    operator = new SiteOperator(new PortEstimator(estimator));
  }

  @Override
  public Decoded receive(ComplexVector samples, Link link) {
    return receive(samples, link, 0);
  }

  @Override
  public Decoded receive(ComplexVector samples, Link link, double removedHz) {
    return site().isEmpty()
        ? receive(frontEnd.observe(samples, link))
        : detector.decide(
            operator.solve(
                new SiteOperator.Input(samples, link, removedHz), site().faults(), refine),
            modelVersion());
  }

  private SiteProfile site() {
    return model == null ? SiteProfile.NONE : model.site();
  }

  private long modelVersion() {
    return model == null || !model.layout().isEmpty() ? estimator.modelVersion() : model.version();
  }

  @Override
  public IntFunction<Decoded> receive(List<Observation> frames) {
    if (!site().isEmpty()) {
      throw new IllegalStateException(
          "a model with a site profile needs each frame's samples, not its observation");
    }
    // Each port's pilots go through the same estimator, as a frame of their own.
    List<PortPilots> ports = new ArrayList<>();
    List<Pilots> pilots = new ArrayList<>();
    int[] firstPorts = new int[frames.size()];
    for (int i = 0; i < frames.size(); i++) {
      firstPorts[i] = ports.size();
      for (PortPilots port : PortPilots.of(frames.get(i))) {
        ports.add(port);
        pilots.add(port.pilots());
      }
    }
    ChannelEstimator.Estimates estimates = estimator.estimate(pilots);
    long modelVersion = modelVersion();
    return i -> {
      double cfoHz =
          PortEstimator.write(
              estimates, ports, firstPorts[i], detector.channels(frames.get(i).link()));
      return detector.decide(frames.get(i), refine, cfoHz, modelVersion);
    };
  }

  @Override
  public void use(Model next) {
    new PortEstimator(estimator).use(next);
    model = next;
  }

  @Override
  public void close() {
    estimator.close();
  }
}
