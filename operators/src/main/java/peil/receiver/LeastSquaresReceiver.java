package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import peil.equalizer.LinearInterpolator;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/** Least squares at the pilots, and straight lines between them. */
final class LeastSquaresReceiver implements Receiver {
  private final FrontEnd frontEnd = new FrontEnd();
  private final Map<PilotPattern, LinearInterpolator> interpolators = new HashMap<>();
  private final Detector detector = new Detector();

  @Override
  public Decoded receive(ComplexVector samples, Link link) {
    Observation observed = frontEnd.observe(samples, link);
    interpolators
        .computeIfAbsent(link.pilots(), LinearInterpolator::new)
        .interpolate(observed.pilots(), detector.channel(link));
    return detector.decide(observed);
  }
}
