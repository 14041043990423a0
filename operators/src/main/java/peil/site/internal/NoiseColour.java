package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import peil.equalizer.internal.FftOrderGrid;
import peil.ofdm.Bandwidth;
import peil.ofdm.PilotPattern;

/**
 * Noise that is stronger on some subcarriers than on the rest. It cannot be taken out, but every
 * fit and every soft decision trusts those subcarriers less.
 */
public final class NoiseColour implements SiteFault {
  static final Kind KIND = new Kind("noise-colour", 1, NoiseColour::read, NoiseColour::fit);

  /**
   * A band begins at so many times the usual noise, and reaches as far as the second figure holds.
   */
  private static final double PEAK = 5;

  private static final double SKIRT = 1.5;

  /** What a band must add to all the noise. The channel's error at the edges adds less. */
  private static final double LEAST_SHARE = 0.25;

  /** And what beyond that, against the signal, as that error does not fall with the noise. */
  private static final double LEAST_POWER = 2e-4;

  private static final int EDGE_SUBCARRIERS = 3;

  /** Of the band's loudest subcarrier, what counts toward its reported width. */
  private static final double EDGE = 0.2;

  /** Noise this far under the signal changes no decision. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A run of noisy subcarriers; {@code powerDb} is that of all of it, against the signal. */
  public record Band(double hz, double widthHz, double powerDb) {}

  /** How far the carrier lay from the radio's centre. */
  private final double carrierHz;

  private final double channelDb;

  /** By subcarrier, against the power of a frame's pilots. */
  private final float[] excess;

  private NoiseColour(double carrierHz, double channelDb, float[] excess) {
    this.carrierHz = carrierHz;
    this.channelDb = channelDb;
    this.excess = excess;
  }

  private static NoiseColour read(Values values) {
    return new NoiseColour(
        values.next("carrier", -1e8, 1e8),
        values.db("signal"),
        values.powers(Bandwidth.PRB_100.subcarriers()));
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return Values.of(excess, carrierHz, channelDb);
  }

  /** For a subcarrier of a band that has so many. */
  private float at(int subcarrier, int subcarriers) {
    int own = subcarrier + (excess.length - subcarriers) / 2;
    return own >= 0 && own < excess.length ? excess[own] : 0;
  }

  public List<Band> bands() {
    List<Band> bands = new ArrayList<>();
    for (int first = 0, end = 1; first < excess.length; first = end++) {
      while (end < excess.length && (excess[end] > 0) == (excess[first] > 0)) {
        end++;
      }
      if (excess[first] > 0) {
        double most = IntStream.range(first, end).mapToDouble(k -> excess[k]).max().orElseThrow();
        int[] loud = IntStream.range(first, end).filter(k -> excess[k] >= EDGE * most).toArray();
        double middle = (loud[0] + loud[loud.length - 1] + 1 - excess.length) / 2.0;
        bands.add(
            new Band(
                carrierHz + (middle + Math.signum(middle) / 2) * Bandwidth.SUBCARRIER_SPACING_HZ,
                (loud[loud.length - 1] - loud[0] + 1) * Bandwidth.SUBCARRIER_SPACING_HZ,
                Decibels.of(
                        IntStream.range(first, end).mapToDouble(k -> excess[k]).sum()
                            / excess.length)
                    - channelDb));
      }
    }
    return bands;
  }

  @Override
  public List<String> describe() {
    return bands().stream()
        .map(
            band ->
                String.format(
                    Locale.ROOT,
                    "noise over %.0f kHz at %+.0f kHz, %s",
                    band.widthHz / 1000,
                    band.hz / 1000,
                    Decibels.text(band.powerDb)))
        .toList();
  }

  @Override
  public boolean resembles(SiteFault other) {
    if (!(other instanceof NoiseColour that) || that.excess.length != excess.length) {
      return false;
    }
    double apart = 0;
    int count = 0;
    for (int k = 0; k < excess.length; k++) {
      if (excess[k] + that.excess[k] > 0) {
        apart +=
            Math.abs(Decibels.of((excess[k] + 3 * NEGLIGIBLE) / (that.excess[k] + 3 * NEGLIGIBLE)));
        count++;
      }
    }
    return apart <= 2.0 * count;
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return new Canceller() {
      @Override
      public void start() {
        float[] all = frame.excess();
        int subcarriers = frame.bandwidth.subcarriers();
        for (int k = 0; k < subcarriers; k++) {
          float own = at(k, subcarriers);
          for (int i = frame.grid.column(k); own > 0 && i < all.length; i += frame.grid.stride) {
            all[i] += own;
          }
        }
      }

      @Override
      public void update() {
        start();
      }
    };
  }

  private static List<NoiseColour> fit(Survey survey) {
    double[] levels = levels(survey);
    double usual = Survey.quantile(levels, 0.3);
    double least = Math.max(PEAK * usual, NEGLIGIBLE * survey.channelPower());
    float[] excess = new float[levels.length];
    boolean any = false;
    for (int first = 0, end = 0; first < levels.length; first = ++end) {
      while (end < levels.length && levels[end] > SKIRT * usual) {
        end++;
      }
      // At the band's very edge, it is the estimator that errs.
      if (IntStream.range(
                  Math.max(first, EDGE_SUBCARRIERS),
                  Math.min(end, levels.length - EDGE_SUBCARRIERS))
              .anyMatch(k -> levels[k] > least)
          && StatUtils.sum(levels, first, end - first) - (end - first) * usual
              > levels.length
                  * Math.max(
                      LEAST_SHARE * usual + LEAST_POWER * survey.channelPower(),
                      spurRemains(survey, first, end))) {
        any = true;
        for (int k = first; k < end; k++) {
          excess[k] = (float) (levels[k] - usual);
        }
      }
    }
    return any
        ? List.of(
            new NoiseColour(
                survey.mean(each -> each.frame.removedHz + each.frame.cfoHz),
                Decibels.of(survey.channelPower()),
                excess))
        : List.of();
  }

  /** What the spurs, or their images, on some subcarriers may leave there, as a mean over all. */
  private static double spurRemains(Survey survey, int first, int end) {
    double carrierHz = survey.mean(each -> each.frame.removedHz + each.frame.cfoHz);
    double lowHz =
        carrierHz + survey.bandwidth.frequencyHz(first) - Bandwidth.SUBCARRIER_SPACING_HZ;
    double highHz =
        carrierHz + survey.bandwidth.frequencyHz(end - 1) + Bandwidth.SUBCARRIER_SPACING_HZ;
    boolean mirrored = survey.only(IqImbalance.class) != null;
    return survey.known(Spur.class).stream()
        .filter(
            spur ->
                (spur.hz() > lowHz && spur.hz() < highHz)
                    || (mirrored && -spur.hz() > lowHz && -spur.hz() < highHz))
        .mapToDouble(spur -> 0.01 * Decibels.ratio(spur.powerDb()) * survey.channelPower())
        .sum();
  }

  /**
   * By subcarrier. Decisions hide noise that is greater than the distance between symbols; there
   * the pilots on every third subcarrier show it.
   */
  private static double[] levels(Survey survey) {
    int subcarriers = survey.bandwidth.subcarriers();
    double[] all = new double[subcarriers];
    double[] atPilots = new double[subcarriers / 3];
    PilotPattern pilots = survey.link.pilots();
    for (SurveyedFrame each : survey.frames) {
      FftOrderGrid grid = each.frame.grid;
      float[] powers = new float[grid.length()];
      each.frame.feedback().residual().powers(0, powers);
      float[] doubt = each.frame.feedback().doubt();
      for (int symbol = 0; symbol < grid.symbols; symbol++) {
        for (int k = 0; k < subcarriers; k++) {
          all[k] +=
              (powers[grid.place(symbol, k)] + doubt[grid.place(symbol, k)])
                  / (grid.symbols * survey.frames.size());
        }
      }
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        for (int m = 0; m < pilots.perRow(); m++) {
          int k = pilots.subcarrier(row, m);
          atPilots[k / 3] +=
              powers[grid.place(pilots.prefix().pilotSymbol(row), k)] / (2 * survey.frames.size());
        }
      }
    }
    double[] levels = new double[subcarriers];
    Arrays.setAll(
        levels,
        k -> all[k] > 0.02 * survey.channelPower() ? Math.max(all[k], atPilots[k / 3]) : all[k]);
    return levels;
  }
}
