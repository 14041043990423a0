package peil.receiver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.frontend.internal.PortPilots;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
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
    long modelVersion = estimator.modelVersion();
    return i -> {
      List<Grid> channels = detector.channels(frames.get(i).link());
      double cfoHz = 0;
      for (int port = 0; port < channels.size(); port++) {
        double foundHz = estimates.write(firstPorts[i] + port, channels.get(port));
        ports.get(firstPorts[i] + port).rescale(channels.get(port));
        cfoHz = port == 0 ? foundHz : cfoHz;
      }
      return detector.decide(frames.get(i), refine, cfoHz, modelVersion);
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
