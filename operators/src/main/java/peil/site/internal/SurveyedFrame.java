package peil.site.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;

/** A frame that the operator has solved, with what each fault took from it. */
final class SurveyedFrame {
  final SiteFrame frame;
  final FrameFit fit;

  /** Over the ports and the elements. */
  final double channelPower;

  private final Map<SiteFault, Canceller> cancellers;
  private final Map<SiteFault, ComplexVector> corrections;
  private final float @Nullable [] weights;

  /** {@code corrections} are what faults took from the samples. */
  SurveyedFrame(
      SiteFrame frame,
      FrameFit fit,
      Map<SiteFault, Canceller> cancellers,
      Map<SiteFault, ComplexVector> corrections,
      float @Nullable [] weights) {
    this.weights = weights;
    this.frame = frame;
    this.fit = fit;
    this.cancellers = cancellers;
    this.corrections = corrections;
    channelPower =
        frame.feedback().channels().stream()
                .mapToDouble(
                    channel -> {
                      frame.grid.clearGaps(channel);
                      return channel.energy();
                    })
                .average()
                .orElseThrow()
            / (frame.symbols * frame.bandwidth.subcarriers());
  }

  private @Nullable Contribution contribution(@Nullable SiteFault fault) {
    Canceller canceller = cancellers.get(fault);
    return canceller == null ? null : canceller.contribution();
  }

  /** A new grid: the residual, with one fault's contribution put back. */
  ComplexVector unexplained(@Nullable SiteFault fault) {
    ComplexVector grid = frame.feedback().residual().copy();
    Contribution own = contribution(fault);
    if (own != null) {
      grid.addScaled(own.values, 1);
    }
    return grid;
  }

  /** Scales a grid down where its elements are noisier than the others, and returns it. */
  ComplexVector weighed(ComplexVector grid) {
    if (weights != null) {
      grid.scale(weights);
    }
    return grid;
  }

  /**
   * The residual likewise as samples, at their own scale and frequency. The prefixes hold zeros.
   */
  ComplexVector unexplainedSamples(@Nullable SiteFault fault) {
    Bandwidth bandwidth = frame.bandwidth;
    ComplexVector all = new ComplexVector(bandwidth.samplesPerFrame());
    ComplexVector window = frame.work.body;
    ComplexVector tone = new ComplexVector(bandwidth.fftSize());
    Oscillator.fill(tone, 0, -frame.derotation());
    ComplexVector correction = corrections.get(fault);
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      int start = frame.numerology.bodyStart(symbol);
      frame.unexplained(symbol, contribution(fault), window);
      window.multiply(tone);
      window.rotate(-frame.derotation() * start, (float) (1 / frame.gain));
      if (correction != null) {
        correction.copyTo(start, frame.work.otherBody, 0, window.length());
        window.addScaled(frame.work.otherBody, 1);
      }
      window.copyTo(0, all, start, window.length());
    }
    return all;
  }
}
