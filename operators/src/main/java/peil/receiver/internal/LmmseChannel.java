package peil.receiver.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import peil.equalizer.ChannelStatistics;
import peil.equalizer.WienerFilter;
import peil.frontend.Pilots;
import peil.ofdm.PilotPattern;
import peil.receiver.ChannelEstimator;

/** The Wiener filter for {@link ChannelStatistics#robust an unknown channel}. */
public final class LmmseChannel implements ChannelEstimator {
  private final Map<PilotPattern, WienerFilter> filters = new HashMap<>();

  /** Estimates the noise from each frame's pilots first. */
  @Override
  public Estimates estimate(List<Pilots> frames) {
    return (i, channel) -> {
      filter(frames.get(i).pattern()).filter(frames.get(i).values(), channel);
      return 0;
    };
  }

  public WienerFilter filter(PilotPattern pattern) {
    return filters.computeIfAbsent(
        pattern,
        unused -> new WienerFilter(pattern, ChannelStatistics.robust(pattern.bandwidth())));
  }
}
