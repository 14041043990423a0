package peil.site.internal;

import org.jspecify.annotations.Nullable;
import peil.equalizer.Equalized;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementLayout;
import peil.ofdm.internal.ElementMap;

/**
 * How well the operator explains a frame. It needs no sent symbol: a data element counts by its
 * likelihood over the whole constellation, under the noise that suits its OFDM symbol best.
 *
 * @param logLikelihood of the received elements, in nats for each, at the scale of the samples
 * @param ser the share of the decisions that this likelihood expects to be wrong
 */
public record FrameFit(double logLikelihood, double ser) {
  /** About how many of a symbol's elements are looked at. */
  private static final int ELEMENTS = 150;

  private static final int ITERATIONS = 3;
  private static final double FLOOR = 1e-7;

  static FrameFit of(
      SiteFrame frame, ElementMap map, Equalized equalized, float @Nullable [] weights) {
    int subcarriers = frame.bandwidth.subcarriers();
    // A stride that shares no factor with the pilots' spacing.
    int stride = subcarriers <= 2 * ELEMENTS ? 1 : subcarriers <= 6 * ELEMENTS ? 5 : 7;
    double log = 0;
    double errors = 0;
    int data = 0;
    int elements = 0;
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      Sums sums = new Sums();
      double noise = frame.noise[symbol];
      for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        sums = new Sums();
        for (int k = symbol % stride; k < subcarriers; k += stride) {
          int place = frame.grid.place(symbol, k);
          double weight = weights == null ? 1 : weights[place];
          Element element = map.at(symbol, k);
          if (element instanceof Element.Data content) {
            ComplexVector values = equalized.values().row(symbol);
            sums.addData(
                content, values.re()[k], values.im()[k], equalized.gains(symbol)[k], weight, noise);
          } else if (element instanceof Element.Unknown) {
            sums.addUnknown(frame, map, symbol, k);
          } else {
            sums.addKnown(weight * power(frame.feedback().residual(), place), weight, noise);
          }
        }
        noise = sums.noise / Math.max(1, sums.explained) + FLOOR;
      }
      log += sums.log;
      errors += sums.errors;
      data += sums.data;
      elements += sums.explained + sums.unknown;
    }
    return new FrameFit(log / elements + 2 * Math.log(frame.gain), errors / Math.max(1, data));
  }

  private static double power(ComplexVector grid, int place) {
    return grid.re()[place] * grid.re()[place] + grid.im()[place] * grid.im()[place];
  }

  private static final class Sums {
    /** What the variance of a block costs each of its elements, as it is fitted to them. */
    private static final double FITTED_VARIANCE = 0.05;

    private static final double NEGLIGIBLE = 12;

    double log;
    double noise;
    double errors;
    int explained;
    int data;
    int unknown;

    void addKnown(double error, double weight, double assumed) {
      log += Math.log(weight / assumed) - error / assumed;
      noise += error;
      explained++;
    }

    void addData(
        Element.Data content, float re, float im, double gain, double weight, double assumed) {
      log += Math.log(weight / (assumed * content.modulation().order()));
      errors += 1 - axis(content, re, gain, assumed) * axis(content, im, gain, assumed);
      explained++;
      data++;
    }

    /** Returns the chance that the nearest level was sent. */
    private double axis(Element.Data content, float value, double gain, double assumed) {
      Modulation modulation = content.modulation();
      double nearest = gain * content.offLevel(value) * content.offLevel(value);
      double sum = 0;
      double error = 0;
      for (int level = 0; level < modulation.levels(); level++) {
        double distance = value - content.amplitude() * modulation.amplitude(level);
        double power = gain * distance * distance;
        double exponent = (power - nearest) / assumed;
        if (exponent < NEGLIGIBLE) {
          double likelihood = exponent < 1e-3 ? 1 : Math.exp(-exponent);
          sum += likelihood;
          error += likelihood * power;
        }
      }
      sum = Math.max(1, sum);
      log += (sum == 1 ? 0 : Math.log(sum)) - nearest / assumed;
      noise += error / sum;
      return 1 / sum;
    }

    /** Gaussian, with the power of the others that are unknown in its resource block. */
    void addUnknown(SiteFrame frame, ElementMap map, int symbol, int subcarrier) {
      int first = subcarrier / ElementLayout.BLOCK * ElementLayout.BLOCK;
      double energy = 0;
      int count = 0;
      for (int k = first; k < first + ElementLayout.BLOCK; k++) {
        if (map.at(symbol, k) instanceof Element.Unknown) {
          energy += power(frame.received, frame.grid.place(symbol, k));
          count++;
        }
      }
      log -= Math.log(energy / count + FLOOR) + 1 + FITTED_VARIANCE;
      unknown++;
    }
  }
}
