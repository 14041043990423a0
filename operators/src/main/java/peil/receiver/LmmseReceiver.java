package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import peil.equalizer.ChannelStatistics;
import peil.equalizer.WienerFilter;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/** The Wiener filter for {@link ChannelStatistics#robust an unknown channel}. */
final class LmmseReceiver implements Receiver {
  private final FrontEnd frontEnd = new FrontEnd();
  private final Map<PilotPattern, WienerFilter> filters = new HashMap<>();
  private final Detector detector = new Detector();

  /** Decodes with the noise estimated from this frame's pilots. */
  @Override
  public Decoded receive(ComplexVector samples, Link link) {
    Observation observed = frontEnd.observe(samples, link);
    filter(link).filter(observed.pilots(), detector.channel(link));
    return detector.decide(observed);
  }

  /** Decodes, told the power of noise and ICI over that of the channel. */
  Decoded receive(ComplexVector samples, Link link, double noiseRatio) {
    Observation observed = frontEnd.observe(samples, link);
    filter(link).filter(observed.pilots(), noiseRatio, detector.channel(link));
    return detector.decide(observed);
  }

  private WienerFilter filter(Link link) {
    return filters.computeIfAbsent(
        link.pilots(),
        pattern -> new WienerFilter(pattern, ChannelStatistics.robust(pattern.bandwidth())));
  }
}
