package peil.receiver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;

/** Every practical receiver: observe, estimate the channel from the pilots, divide, decide. */
final class PilotReceiver implements Receiver {
  private static final float SILENCE = 1e-6f;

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
    List<Pilots> pilots = new ArrayList<>();
    frames.forEach(frame -> pilots.add(new Pilots(frame.link().pilots(), frame.pilots())));
    // A second port's pilots go through the same estimator, as one more frame at unit power.
    int[] secondPlaces = new int[frames.size()];
    float[] secondLevels = new float[frames.size()];
    for (int i = 0; i < frames.size(); i++) {
      if (frames.get(i).link().ports() == 2) {
        Grid second = frames.get(i).secondPilots();
        secondLevels[i] = (float) Math.sqrt(second.power());
        second.scale(1 / Math.max(secondLevels[i], SILENCE));
        secondPlaces[i] = pilots.size();
        pilots.add(new Pilots(frames.get(i).link().pilots(1), second));
      }
    }
    ChannelEstimator.Estimates estimates = estimator.estimate(pilots);
    long modelVersion = estimator.modelVersion();
    return i -> {
      Link link = frames.get(i).link();
      double cfoHz = estimates.write(i, detector.channel(link));
      if (link.ports() == 2) {
        estimates.write(secondPlaces[i], detector.secondChannel(link));
        detector.secondChannel(link).scale(secondLevels[i]);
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
