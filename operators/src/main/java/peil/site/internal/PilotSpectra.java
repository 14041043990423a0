package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Doppler;
import peil.ofdm.PilotPattern;

/**
 * Rows of pilots from many frames, each as a spectrum over delays a sample apart. A row alone
 * cannot tell delays 11.1 µs apart; the next row lies three subcarriers further, and so sees the
 * alias with the other sign.
 */
final class PilotSpectra {
  /** Of Hann's window: a path of unit power has a peak of one, and this many cells of power. */
  private static final double CELLS = 1.5;

  private static final double SLOT_SECONDS = Bandwidth.FRAME_SECONDS / 2;

  /** The second minimum of J₀ within a slot lies past this. */
  private static final double MOST_DOPPLER_HZ = 1200;

  final int taps;

  private final SiteWorkspace work;
  private final int firstTap;
  private final List<List<Row>> frames = new ArrayList<>();

  private record Row(double seconds, ComplexVector spectrum) {}

  PilotSpectra(SiteWorkspace work, double firstMicros, double spanMicros) {
    this.work = work;
    firstTap = (int) Math.round(firstMicros / stepMicros());
    taps = (int) (spanMicros / stepMicros());
  }

  double stepMicros() {
    return 1e6 / work.bandwidth.sampleRateHz();
  }

  double micros(int tap) {
    return (firstTap + tap) * stepMicros();
  }

  /** Adds the rows of one port in one frame, in the order of time. */
  void add(ComplexVector grid, List<PilotChannel.Row> rows) {
    Bandwidth bandwidth = work.bandwidth;
    int pilots = 2 * bandwidth.prb();
    ComplexVector windowed = new ComplexVector(work.grid.stride);
    List<Row> spectra = new ArrayList<>();
    for (PilotChannel.Row row : rows) {
      windowed.clear();
      for (int m = 0; m < pilots; m++) {
        int k = PilotPattern.SPACING * m + row.shift();
        int at = work.grid.place(row.symbol(), k);
        float re = row.sent().re()[m];
        float im = row.sent().im()[m];
        double window =
            (1 - Math.cos(2 * Math.PI * (k + 3.5) / (bandwidth.subcarriers() + 6))) / (pilots + 1);
        float weight = (float) (window * Math.sqrt(bandwidth.fftSize()) / (re * re + im * im));
        windowed.set(
            work.grid.column(k),
            weight * (grid.re()[at] * re + grid.im()[at] * im),
            weight * (grid.im()[at] * re - grid.re()[at] * im));
      }
      work.toSamples(windowed, 0, work.body);
      ComplexVector spectrum = new ComplexVector(taps);
      for (int tap = 0; tap < taps; tap++) {
        int n = Math.floorMod(firstTap + tap, bandwidth.fftSize());
        spectrum.set(tap, work.body.re()[n], work.body.im()[n]);
      }
      spectra.add(new Row(row.seconds(), spectrum));
    }
    frames.add(spectra);
  }

  int rows() {
    return frames.stream().mapToInt(List::size).sum();
  }

  /** The mean power at each delay. */
  double[] power() {
    double[] power = new double[taps];
    int rows = rows();
    frames.forEach(frame -> frame.forEach(row -> addPower(row.spectrum, 1.0 / rows, power)));
    return power;
  }

  /** The same, of a weighted sum of each frame's rows. */
  double[] power(double[] weights) {
    double[] power = new double[taps];
    ComplexVector sum = new ComplexVector(taps);
    for (List<Row> frame : frames) {
      sum.clear();
      for (int row = 0; row < weights.length; row++) {
        sum.addScaled(frame.get(row).spectrum, (float) weights[row]);
      }
      addPower(sum, 1.0 / frames.size(), power);
    }
    return power;
  }

  private static void addPower(ComplexVector values, double weight, double[] power) {
    for (int i = 0; i < power.length; i++) {
      power[i] += weight * (values.re()[i] * values.re()[i] + values.im()[i] * values.im()[i]);
    }
  }

  /**
   * What a tap of {@link #power} is multiplied by, for the taps to add up to the channel's power.
   */
  double tapShare() {
    return work.bandwidth.subcarriers() / (CELLS * work.bandwidth.fftSize());
  }

  /** The noise in a pilot, from the level that it leaves in one row's spectrum. */
  double pilotNoise(double floor) {
    return floor * 2 * work.bandwidth.prb() / CELLS;
  }

  /**
   * By their lag in microseconds, the mean of later·earlier* for pairs of rows, weighted by delay.
   */
  private Map<Long, Complex> correlations(double[] weights) {
    Map<Long, Complex> sums = new TreeMap<>();
    Map<Long, Integer> counts = new HashMap<>();
    ComplexVector product = new ComplexVector(taps);
    for (List<Row> frame : frames) {
      for (int later = 0; later < frame.size(); later++) {
        for (int earlier = Math.max(0, later - 2); earlier <= later; earlier++) {
          product.setProductWithConjugate(frame.get(later).spectrum, frame.get(earlier).spectrum);
          double re = 0;
          double im = 0;
          for (int tap = 0; tap < taps; tap++) {
            re += weights[tap] * product.re()[tap];
            im += weights[tap] * product.im()[tap];
          }
          long lag = Math.round(1e6 * (frame.get(later).seconds - frame.get(earlier).seconds));
          sums.merge(lag, new Complex(re, im), Complex::add);
          counts.merge(lag, 1, Integer::sum);
        }
      }
    }
    sums.replaceAll((lag, sum) -> sum.divide(counts.getOrDefault(lag, 1)));
    return sums;
  }

  private double[] strong(double floor) {
    double[] power = power();
    double most = StatUtils.max(power);
    return Arrays.stream(power).map(value -> value - floor >= (most - floor) / 4 ? 1 : 0).toArray();
  }

  /** The frequency at which the strong paths turn from row to row; a near one wins a close call. */
  double offsetHz(double floor) {
    Map<Long, Complex> byLag = correlations(strong(floor));
    byLag.remove(0L);
    double best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int hz = -7000; hz <= 7000; hz += 10) {
      double fit = 0;
      for (Map.Entry<Long, Complex> pair : byLag.entrySet()) {
        fit +=
            pair.getValue().abs()
                * Math.cos(pair.getValue().getArgument() - 2e-6 * Math.PI * hz * pair.getKey());
      }
      fit *= 1 - Math.abs(hz) / 1e5;
      if (fit > most) {
        most = fit;
        best = hz;
      }
    }
    return best;
  }

  /** The Doppler spread at which Jakes fading changes over a slot as the strong paths do. */
  double dopplerHz(double floor) {
    double[] strong = strong(floor);
    Map<Long, Complex> byLag = correlations(strong);
    double correlation =
        byLag.getOrDefault(Math.round(1e6 * SLOT_SECONDS), Complex.ZERO).getReal()
            / Math.max(
                Double.MIN_NORMAL,
                byLag.getOrDefault(0L, Complex.ZERO).getReal() - floor * StatUtils.sum(strong));
    int hz = 0;
    while (hz < MOST_DOPPLER_HZ && Doppler.jakesCorrelation(hz, SLOT_SECONDS) > correlation) {
      hz += 10;
    }
    return hz;
  }
}
