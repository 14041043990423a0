package peil.receiver.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import peil.equalizer.LinearInterpolator;
import peil.frontend.Pilots;
import peil.ofdm.PilotPattern;
import peil.receiver.ChannelEstimator;

/** Straight lines between the pilots. */
final class LinearChannel implements ChannelEstimator {
  private final Map<PilotPattern, LinearInterpolator> interpolators = new HashMap<>();

  @Override
  public Estimates estimate(List<Pilots> frames) {
    return (i, channel) -> {
      interpolators
          .computeIfAbsent(frames.get(i).pattern(), LinearInterpolator::new)
          .interpolate(frames.get(i).values(), channel);
      return 0;
    };
  }
}
