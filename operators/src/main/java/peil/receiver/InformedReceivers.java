package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import peil.equalizer.ChannelStatistics;
import peil.equalizer.GaussianKernel;
import peil.equalizer.WienerFilter;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.receiver.internal.LmmseChannel;

/**
 * The receivers that are told part of the {@link Truth}. They are no {@link Receiver}, so nothing
 * that runs on a stream can be given one. Not thread-safe.
 */
public final class InformedReceivers {
  private final FrontEnd frontEnd = new FrontEnd();
  private final Detector detector = new Detector();
  private final LmmseChannel lmmse = new LmmseChannel();
  private final Map<PilotPattern, GaussianKernel> kernels = new HashMap<>();
  private final Map<PilotPattern, WienerFilter> genies = new HashMap<>();
  private @Nullable ChannelStatistics genieStatistics;

  /** {@code lmmse}, told the noise, with so many rounds of refinement. */
  public Decoded lmmse(ComplexVector samples, Link link, Truth truth, int refine) {
    check(link);
    Observation observed = frontEnd.observe(samples, link);
    lmmse
        .filter(link.pilots())
        .filter(observed.pilots(), truth.noiseRatio(), detector.channel(link));
    return detector.decide(observed, refine, 0, 0);
  }

  /** {@code lmmse-genie}: told the noise, the profile, the speed and the CFO. */
  public Decoded lmmseGenie(ComplexVector samples, Link link, Truth truth) {
    check(link);
    if (truth.statistics() != genieStatistics) {
      genies.clear();
      genieStatistics = truth.statistics();
    }
    Observation observed = frontEnd.observe(samples, link, truth.cfoHz());
    genies
        .computeIfAbsent(link.pilots(), pattern -> new WienerFilter(pattern, truth.statistics()))
        .filter(observed.pilots(), truth.noiseRatio(), detector.channel(link));
    return detector.decide(observed);
  }

  /** {@code oracle-ls}: the true CFO, and the true channel at the pilots through kernel K. */
  public Decoded oracleLs(ComplexVector samples, Link link, Truth truth) {
    check(link);
    Observation observed = frontEnd.observe(samples, link, truth.cfoHz());
    Grid pilots = link.pilots().newGrid();
    link.pilots().gather(truth.channel(), pilots);
    pilots.scale((float) observed.gain());
    kernels
        .computeIfAbsent(link.pilots(), GaussianKernel::new)
        .smoothPilots(pilots, detector.channel(link));
    return detector.decide(observed);
  }

  /** {@code oracle}: the true CFO, and the true channel everywhere. */
  public Decoded oracle(ComplexVector samples, Link link, Truth truth) {
    Observation observed = frontEnd.observe(samples, link, truth.cfoHz());
    truth.channel().copyTo(detector.channel(link));
    detector.channel(link).scale((float) observed.gain());
    return detector.decide(observed);
  }

  private static void check(Link link) {
    if (link.prefix() != CyclicPrefix.NORMAL) {
      throw new IllegalArgumentException("this receiver is for the normal prefix");
    }
  }
}
