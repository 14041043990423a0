package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * Short bursts of noise. Where they fell is found in each frame: strong ones in the samples, which
 * are blanked, and weak ones in the residual. Refinement then fills the gaps from its decisions.
 *
 * @param powerDb within a burst, against the fully loaded signal
 */
public record Impulses(double perSecond, double durationMicros, double powerDb)
    implements SiteFault {
  static final Kind KIND =
      new Kind(
          "impulses",
          1,
          values ->
              new Impulses(
                  values.next("rate", 1, 1e6),
                  values.next("duration", 0.01, 1000),
                  values.db("power")),
          Impulses::fit);

  /**
   * What a search assumes: about the weakest and the shortest that are told from a fault of the
   * model.
   */
  private static final Impulses SOUGHT = new Impulses(100, 2, 0);

  private static final double LEAST_PER_SECOND = 30;

  /** Below this, a survey may well see none. */
  private static final double SELDOM_PER_SECOND = 600;

  private static final double LEAST_DB = -4;
  private static final double LEAST_SELDOM_DB = 6;

  /** The signal is oversampled, so neighbouring samples are less evidence than they seem. */
  private static final double CORRELATION = 1.7;

  /** A symbol this many times louder than most is taken to be filled by a burst. */
  private static final float FILLED = 8;

  /** A symbol whose noise is this many times the usual is searched. */
  private static final float SUSPECT = 1.6f;

  /** Samples from {@code first} up to {@code end}. */
  private record Burst(int first, int end) {}

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return new double[] {perSecond, durationMicros, powerDb};
  }

  @Override
  public List<String> describe() {
    return List.of(
        String.format(
            Locale.ROOT,
            "%.0f impulses a second, of %.1f us and %s",
            perSecond,
            durationMicros,
            Decibels.text(powerDb)));
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof Impulses that
        && Math.abs(Decibels.of(perSecond / that.perSecond)) < 2.5
        && Math.abs(Decibels.of(durationMicros / that.durationMicros)) < 3
        && Math.abs(powerDb - that.powerDb) < 4;
  }

  @Override
  public boolean intermittent() {
    return perSecond < SELDOM_PER_SECOND;
  }

  /**
   * The runs of samples that are likelier to be bursts than not, by Page's cumulative sum.
   *
   * @param level the power of a sample outside one, and {@code added} what a burst adds
   */
  private List<Burst> bursts(
      float[] powers, int from, int to, double level, double added, double rateHz) {
    float perPower = (float) (1 / level - 1 / (level + added));
    float perSample =
        (float) (Math.log1p(added / level) + Math.min(1, 1e6 / (durationMicros * rateHz)));
    double needed = CORRELATION * (Math.log(rateHz / perSecond) + 2);
    List<Burst> found = new ArrayList<>(0);
    for (int n = from; n < to; n++) {
      if (perPower * powers[n] > perSample) {
        int first = n;
        int end = n;
        double best = 0;
        for (double sum = 0; n < to && sum >= 0 && sum > best - needed; n++) {
          sum += perPower * powers[n] - perSample;
          if (sum > best) {
            best = sum;
            end = n + 1;
          }
        }
        if (best > needed) {
          found.add(new Burst(first, end));
        }
        n--;
      }
    }
    return found;
  }

  private static double energy(float[] powers, Burst burst) {
    return IntStream.range(burst.first, burst.end).mapToDouble(n -> powers[n]).sum();
  }

  /** The mean power of samples outside the bursts, by the median of their sixteenths. */
  private static double level(float[] powers, int from, int to) {
    double[] parts = new double[16];
    int length = (to - from) / parts.length;
    for (int part = 0; part < parts.length; part++) {
      float sum = 0;
      for (int n = from + part * length, end = n + length; n < end; n += 2) {
        sum += powers[n];
      }
      parts[part] = 2 * sum / length;
    }
    return Survey.quantile(parts, 0.55) + Float.MIN_NORMAL;
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return new Gaps(frame);
  }

  private final class Gaps implements Canceller {
    final SiteFrame frame;
    final Bandwidth bandwidth;
    final Contribution contribution;
    final boolean[] blanked;

    /** By symbol, the samples of its window that are blank or hit. */
    final int[] lost;

    Gaps(SiteFrame frame) {
      this.frame = frame;
      bandwidth = frame.bandwidth;
      contribution = new Contribution(frame);
      blanked = new boolean[frame.samples.length()];
      lost = new int[frame.symbols];
    }

    @Override
    public void correct() {
      if (powerDb < 0) {
        return;
      }
      float[] powers = frame.work.samples.re();
      frame.samples.powers(0, powers);
      int size = bandwidth.fftSize();
      double[] levels =
          IntStream.range(0, frame.symbols)
              .map(frame.numerology::bodyStart)
              .mapToDouble(start -> level(powers, start, start + size))
              .toArray();
      double usual = Survey.quantile(levels, 0.5);
      // The fourth loudest, as even an idle cell has four symbols with pilots.
      double loud = Survey.quantile(levels, 0.78);
      for (int symbol = 0; symbol < levels.length; symbol++) {
        int start = frame.numerology.bodyStart(symbol);
        // A real cell's symbols differ in power, but not as much as one that a burst fills.
        double level =
            levels[symbol] > FILLED * loud && powerDb > Decibels.of(FILLED)
                ? loud
                : Math.max(usual, levels[symbol]);
        for (Burst burst :
            bursts(
                powers,
                start - frame.numerology.prefixLength(symbol),
                start + size,
                level,
                level * Decibels.ratio(Math.min(powerDb, 13)),
                bandwidth.sampleRateHz())) {
          // The peaks of a signal in a few resource blocks last long, but are not so high.
          if (energy(powers, burst)
              < 0.4 * Decibels.ratio(Math.min(powerDb, 14)) * level * (burst.end - burst.first)) {
            continue;
          }
          Arrays.fill(blanked, burst.first, burst.end, true);
          Arrays.fill(frame.samples.re(), burst.first, burst.end, 0);
          Arrays.fill(frame.samples.im(), burst.first, burst.end, 0);
          lost[symbol] += Math.max(0, burst.end - Math.max(start, burst.first));
        }
      }
    }

    @Override
    public void start() {
      for (int symbol = 0; symbol < lost.length; symbol++) {
        frame.noise[symbol] += (float) lost[symbol] / bandwidth.fftSize();
      }
      distrustLostSymbols();
    }

    /** The pilots of a symbol that is mostly blank are then taken from the others'. */
    private void distrustLostSymbols() {
      for (int symbol = 0; symbol < lost.length; symbol++) {
        if (lost[symbol] > bandwidth.fftSize() / 4) {
          float[] excess = frame.excess();
          float added =
              frame.noise[symbol]
                  * FILLED
                  * lost[symbol]
                  / (bandwidth.fftSize() + 1 - Math.min(lost[symbol], bandwidth.fftSize()));
          for (int i = symbol * frame.grid.stride; i < (symbol + 1) * frame.grid.stride; i++) {
            excess[i] += added;
          }
        }
      }
    }

    @Override
    public void update() {
      float[] sorted = frame.noise.clone();
      Arrays.sort(sorted);
      float usual = sorted[sorted.length / 3];
      ComplexVector window = frame.work.body;
      int size = window.length();
      float[] powers = new float[size];
      float[] shares = new float[size];
      double added = Decibels.ratio(Math.min(powerDb, 0)) * bandwidth.subcarriers() / size;
      for (int symbol = 0; symbol < lost.length; symbol++) {
        if (lost[symbol] > 0 || frame.noise[symbol] > SUSPECT * usual) {
          frame.unexplained(symbol, contribution, window);
          window.powers(0, powers);
          int start = frame.numerology.bodyStart(symbol);
          for (int n = 0; n < size; n++) {
            shares[n] = blanked[start + n] ? 1 : 0;
          }
          for (Burst burst :
              bursts(powers, 0, size, level(powers, 0, size), added, bandwidth.sampleRateHz())) {
            Arrays.fill(shares, burst.first, burst.end, 1);
          }
          lost[symbol] = (int) frame.work.kernels.dot(shares, shares, 0, size);
          if (lost[symbol] > 0) {
            window.scale(shares);
            frame.work.toGrid(window, symbol, frame.work.next);
            contribution.set(symbol, frame.work.next);
          }
        }
      }
      distrustLostSymbols();
    }

    @Override
    public Contribution contribution() {
      return contribution;
    }
  }

  /** A burst adds to the signal, or was blanked. An amplifier's peaks lack something instead. */
  private static boolean adds(ComplexVector samples, ComplexVector left, Burst burst) {
    double along = 0;
    for (int n = burst.first; n < burst.end; n++) {
      along += samples.re()[n] * left.re()[n] + samples.im()[n] * left.im()[n];
      if (samples.re()[n] == 0 && samples.im()[n] == 0) {
        return true;
      }
    }
    return along > 0;
  }

  private static List<Impulses> fit(Survey survey) {
    Impulses known = survey.only(Impulses.class);
    Bandwidth bandwidth = survey.bandwidth;
    int size = bandwidth.fftSize();
    double signal = survey.signalPower();
    double count = 0;
    double atEdges = 0;
    double samples = 0;
    double energy = 0;
    float[] powers = new float[bandwidth.samplesPerFrame()];
    for (SurveyedFrame frame : survey.frames) {
      ComplexVector left = frame.unexplainedSamples(known);
      left.powers(0, powers);
      int lastEnd = Integer.MIN_VALUE;
      for (int symbol = 0; symbol < survey.numerology.symbols(); symbol++) {
        int start = survey.numerology.bodyStart(symbol);
        double level = Math.min(level(powers, start, start + size), FILLED * signal / 4);
        for (Burst burst :
            SOUGHT.bursts(
                powers,
                start,
                start + size,
                level,
                Math.max(signal, 4 * level),
                bandwidth.sampleRateHz())) {
          double own = energy(powers, burst);
          if (own > Decibels.ratio(LEAST_DB) * signal * (burst.end - burst.first)
              && adds(frame.frame.samples, left, burst)) {
            boolean strong = own > FILLED * signal * (burst.end - burst.first);
            // One that goes on through a prefix is the same burst.
            count +=
                strong && burst.first < start + size / 32 && lastEnd > start - size / 8 ? 0 : 1;
            lastEnd = burst.end;
            atEdges +=
                !strong && (burst.first < start + size / 5 || burst.end > start + size - size / 32)
                    ? 1
                    : 0;
            samples += burst.end - burst.first;
            energy += own;
          }
        }
      }
    }
    double perSecond =
        count
            * Bandwidth.SUBCARRIER_SPACING_HZ
            / (survey.numerology.symbols() * survey.frames.size());
    if (count == 0 && known != null && known.intermittent()) {
      return known.perSecond > 2 * LEAST_PER_SECOND
          ? List.of(new Impulses(known.perSecond / 2, known.durationMicros, known.powerDb))
          : List.of();
    }
    // What keeps to the edges of the symbols comes from a path outside the prefix, or another cell.
    if (count == 0 || atEdges > 0.55 * count) {
      return List.of();
    }
    // A few weak ones are where the decisions failed.
    if (perSecond < SELDOM_PER_SECOND
        && energy < Decibels.ratio(LEAST_SELDOM_DB) * samples * signal) {
      return List.of();
    }
    return List.of(
        new Impulses(
            Math.max(LEAST_PER_SECOND, perSecond),
            1e6 * samples / (count * bandwidth.sampleRateHz()),
            Decibels.of(energy / (samples * signal))));
  }
}
