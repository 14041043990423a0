package peil.receiver;

import java.util.EnumMap;
import java.util.Map;
import peil.equalizer.OneTapEqualizer;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;

/** The last stage of every receiver: divide by a channel estimate, and decide. */
final class Detector {
  private final Map<Bandwidth, Grid> channels = new EnumMap<>(Bandwidth.class);
  private final Map<Bandwidth, OneTapEqualizer> equalizers = new EnumMap<>(Bandwidth.class);

  /** The grid into which the channel estimate for a frame is to be written. */
  Grid channel(Link link) {
    return channels.computeIfAbsent(link.bandwidth(), Grid::of);
  }

  /** Decides with what {@link #channel} now holds. */
  Decoded decide(Observation observed, double residualCfoHz, long modelVersion) {
    Link link = observed.link();
    ComplexVector equalized =
        equalizers
            .computeIfAbsent(link.bandwidth(), OneTapEqualizer::new)
            .equalize(observed, channel(link));
    return new Decoded(
        link.modulation().decide(equalized),
        equalized,
        observed.cfoHz() + residualCfoHz,
        modelVersion,
        observed,
        channel(link));
  }

  Decoded decide(Observation observed) {
    return decide(observed, 0, 0);
  }
}
