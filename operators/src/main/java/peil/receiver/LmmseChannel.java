package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import peil.equalizer.ChannelStatistics;
import peil.equalizer.WienerFilter;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** The Wiener filter for {@link ChannelStatistics#robust an unknown channel}. */
final class LmmseChannel implements ChannelEstimator {
  private final Map<PilotPattern, WienerFilter> filters = new HashMap<>();

  /** Estimates the noise from this frame's pilots first. */
  @Override
  public double estimate(PilotPattern pattern, Grid pilots, Grid channel) {
    filter(pattern).filter(pilots, channel);
    return 0;
  }

  WienerFilter filter(PilotPattern pattern) {
    return filters.computeIfAbsent(
        pattern,
        unused -> new WienerFilter(pattern, ChannelStatistics.robust(pattern.bandwidth())));
  }
}
