package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.jtransforms.fft.FloatFFT_1D;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/** Finds {@link Spur}s as lines in a periodogram, and measures them in what the signal leaves. */
final class SpurSearch {
  /** A frame resolves 1 kHz, and is padded to twice its length. */
  private static final double BIN_HZ = 500;

  /** A line is held against the bins within half a subcarrier, where data are about flat. */
  private static final int AROUND = 16;

  private static final double NEW_LINE = 5.5;
  private static final double KNOWN_LINE = 3;

  /** The gaps between the FFT windows give a line sidebands, which go when it does. */
  private static final double SIDEBANDS_HZ = 150e3;

  /**
   * Wrong decisions under a spur leave lines this near to it, or at its image, and at least so much
   * weaker.
   */
  private static final double REMAINS_HZ = 50e3;

  private static final double REMAINS_DB = 22;

  /**
   * A spur that falls this far has ended. What its own cancelling left in the decisions would look
   * like a weak one, and a real one is found again by the next search.
   */
  private static final double ENDED_DB = 12;

  private static final double LEAST_DB = -55;
  private static final double MOST_WANDER_HZ = 300;

  private SpurSearch() {}

  static List<Spur> fit(Survey survey) {
    List<Spur> found = new ArrayList<>();
    for (Spur known : survey.known(Spur.class)) {
      List<ComplexVector> left =
          survey.frames.stream().map(frame -> frame.unexplainedSamples(known)).toList();
      measure(survey, left, known.hz(), KNOWN_LINE)
          .filter(spur -> spur.powerDb() > known.powerDb() - ENDED_DB)
          .filter(
              spur -> found.stream().allMatch(other -> Math.abs(other.hz() - spur.hz()) > BIN_HZ))
          .ifPresent(found::add);
    }
    if (survey.searching) {
      // Wrong decisions hide a strong tone from the residual, and data hide a weak one from the
      // samples.
      int before = found.size();
      search(survey, survey.frames.stream().map(each -> each.frame.samples).toList(), found);
      if (found.size() == before) {
        search(
            survey,
            survey.frames.stream().map(frame -> frame.unexplainedSamples(null)).toList(),
            found);
      }
    }
    return found.stream().limit(Spur.MOST).sorted(Comparator.comparingDouble(Spur::hz)).toList();
  }

  private static void search(Survey survey, List<ComplexVector> signals, List<Spur> found) {
    double[] spectrum = periodogram(survey, signals);
    int size = spectrum.length;
    List<Integer> lines =
        IntStream.range(0, size)
            .filter(bin -> isLine(spectrum, bin))
            .boxed()
            .sorted(Comparator.comparingDouble(bin -> -spectrum[bin]))
            .limit(4 * Spur.MOST)
            .toList();
    boolean mirrored = survey.only(IqImbalance.class) != null;
    double centreHz = survey.frames.get(0).frame.removedHz;
    for (int bin : lines) {
      double hz = centreHz + BIN_HZ * (bin < size / 2 ? bin : bin - size);
      boolean sideband =
          lines.stream()
              .anyMatch(
                  other ->
                      spectrum[other] > 20 * spectrum[bin]
                          && BIN_HZ * Math.abs(Math.IEEEremainder(other - bin, size))
                              < SIDEBANDS_HZ);
      if (!sideband && found.stream().allMatch(other -> Math.abs(other.hz() - hz) > 3 * BIN_HZ)) {
        measure(survey, signals, hz, KNOWN_LINE)
            .filter(
                line ->
                    found.stream()
                        .noneMatch(
                            other ->
                                (Math.abs(other.hz() - hz) < REMAINS_HZ
                                        || (mirrored && Math.abs(other.hz() + hz) < 3 * BIN_HZ))
                                    && other.powerDb() > line.powerDb() + REMAINS_DB))
            .ifPresent(found::add);
      }
    }
  }

  /** Summed over the frames, at the first one's frequencies. */
  private static double[] periodogram(Survey survey, List<ComplexVector> signals) {
    int length = survey.bandwidth.samplesPerFrame();
    FloatFFT_1D fft = new FloatFFT_1D(2L * length);
    float[] interleaved = new float[4 * length];
    double[] spectrum = new double[2 * length];
    for (int i = 0; i < signals.size(); i++) {
      SiteFrame frame = survey.frames.get(i).frame;
      Arrays.fill(interleaved, 0);
      for (int n = 0; n < length; n++) {
        interleaved[2 * n] = (float) frame.gain * signals.get(i).re()[n];
        interleaved[2 * n + 1] = (float) frame.gain * signals.get(i).im()[n];
      }
      fft.complexForward(interleaved);
      int shift =
          Math.floorMod(
              Math.round((frame.removedHz - survey.frames.get(0).frame.removedHz) / BIN_HZ),
              spectrum.length);
      for (int bin = 0; bin < spectrum.length; bin++) {
        spectrum[(bin + shift) % spectrum.length] +=
            interleaved[2 * bin] * interleaved[2 * bin]
                + interleaved[2 * bin + 1] * interleaved[2 * bin + 1];
      }
    }
    return spectrum;
  }

  private static boolean isLine(double[] spectrum, int bin) {
    int lower = 0;
    for (int step = -AROUND; step <= AROUND; step++) {
      double other = spectrum[Math.floorMod(bin + step, spectrum.length)];
      if (other > spectrum[bin]) {
        return false;
      }
      lower += NEW_LINE * other < spectrum[bin] ? 1 : 0;
    }
    return lower > AROUND;
  }

  /** The tone near a frequency, if its power is so many times the noise in its estimate. */
  private static Optional<Spur> measure(
      Survey survey, List<ComplexVector> signals, double nearHz, double least) {
    List<ToneSums> sums =
        IntStream.range(0, signals.size())
            .mapToObj(
                i ->
                    new ToneSums(
                        survey.frames.get(i).frame.work,
                        signals.get(i),
                        nearHz - survey.frames.get(i).frame.removedHz))
            .toList();
    UnivariatePointValuePair peak =
        new BrentOptimizer(1e-9, 0.05)
            .optimize(
                new MaxEval(200),
                new UnivariateObjectiveFunction(
                    off ->
                        sums.stream().mapToDouble(sum -> Math.pow(sum.mean(off).abs(), 2)).sum()),
                GoalType.MAXIMIZE,
                new SearchInterval(-1.4 * BIN_HZ, 1.4 * BIN_HZ, 0));
    double offHz = peak.getPoint();
    double power = 0;
    double noise = 0;
    double wander = 0;
    for (ToneSums sum : sums) {
      double ownHz = sum.likelierHz(sum.likelierHz(offHz, 1e4), 1e4);
      noise += sum.meanError(ownHz);
      double ownPower = Math.pow(sum.mean(ownHz).abs(), 2);
      power += ownPower;
      wander += ownPower * (ownHz - offHz) * (ownHz - offHz);
    }
    double powerDb =
        Decibels.of(
            power / (sums.size() * windowed(survey) * windowed(survey) * survey.signalPower()));
    return peak.getValue() > least * noise && powerDb > LEAST_DB
        ? Optional.of(
            new Spur(nearHz + offHz, powerDb, Math.min(MOST_WANDER_HZ, Math.sqrt(wander / power))))
        : Optional.empty();
  }

  /** The share of a frame's samples that lie in its FFT windows. */
  private static double windowed(Survey survey) {
    return survey.numerology.symbols()
        / (Bandwidth.FRAME_SECONDS * Bandwidth.SUBCARRIER_SPACING_HZ);
  }
}
