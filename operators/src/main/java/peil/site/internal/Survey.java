package peil.site.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Numerology;
import peil.ofdm.internal.ElementMap;

/** Frames of one link, decoded with one profile: what a fault's parameters are fitted to. */
public final class Survey {
  final List<SiteFault> faults;
  final List<SurveyedFrame> frames;
  final Link link;
  final Numerology numerology;
  final Bandwidth bandwidth;

  /** Whether faults that the profile lacks are looked for, where that costs time. */
  final boolean searching;

  Survey(List<SiteFault> faults, List<SurveyedFrame> frames, boolean searching) {
    this.faults = faults;
    this.frames = frames;
    this.searching = searching;
    link = frames.get(0).frame.link;
    numerology = link.numerology();
    bandwidth = link.bandwidth();
  }

  <F extends SiteFault> List<F> known(Class<F> type) {
    return faults.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The one fault of a class, or null. */
  <F extends SiteFault> @Nullable F only(Class<F> type) {
    return known(type).stream().findFirst().orElse(null);
  }

  double mean(ToDoubleFunction<SurveyedFrame> value) {
    return frames.stream().mapToDouble(value).average().orElseThrow();
  }

  /** The mean power of the channel, at the scale of the grids. */
  double channelPower() {
    return mean(frame -> frame.channelPower) + 1e-9;
  }

  /** The mean power of what the operator leaves in a pilot or another known element, likewise. */
  double noise() {
    SummaryStatistics powers = new SummaryStatistics();
    for (SurveyedFrame each : frames) {
      ComplexVector residual = each.frame.feedback().residual();
      ElementMap.of(each.frame.link)
          .known()
          .forEach(
              (symbol, k, port, re, im) -> {
                int at = each.frame.grid.place(symbol, k);
                powers.addValue(
                    residual.re()[at] * residual.re()[at] + residual.im()[at] * residual.im()[at]);
              });
    }
    return powers.getMean();
  }

  /** The power of a sample of the fully loaded signal, at the scale of the samples. */
  double signalPower() {
    return mean(each -> (each.channelPower + 1e-9) / (each.frame.gain * each.frame.gain))
        * bandwidth.subcarriers()
        / bandwidth.fftSize();
  }

  /** How well the operator explains each frame, in nats for each element. */
  double[] logLikelihoods() {
    return frames.stream().mapToDouble(frame -> frame.fit.logLikelihood()).toArray();
  }

  /** The value below which a share of some values lie. */
  static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) (share * (sorted.length - 1))];
  }
}
