package peil.receiver;

import java.util.HashMap;
import java.util.Map;
import peil.equalizer.LinearInterpolator;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** Straight lines between the pilots. */
final class LinearChannel implements ChannelEstimator {
  private final Map<PilotPattern, LinearInterpolator> interpolators = new HashMap<>();

  @Override
  public double estimate(PilotPattern pattern, Grid pilots, Grid channel) {
    interpolators.computeIfAbsent(pattern, LinearInterpolator::new).interpolate(pilots, channel);
    return 0;
  }
}
