package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Doppler;
import peil.ofdm.PilotPattern;

/**
 * The cell's own power by delay, from −3 to 17 µs. It is the prior under which the pilots are told
 * from a neighbour's, and a late path from its alias. It is a fault only where it has paths beyond
 * the estimators' reach.
 *
 * @param noiseDb in a pilot, against the power of a frame's pilots
 */
public record DelayProfile(double noiseDb, DelaySpread spread) implements SiteFault {
  static final Kind KIND =
      new Kind(
          "delay-profile",
          1,
          values -> new DelayProfile(values.db("noise"), DelaySpread.read(values)),
          DelayProfile::fit);

  /** The delays that the estimators follow. */
  static final double EARLIEST_MICROS = -0.6;

  static final double LATEST_MICROS = 5.6;

  private static final double FIRST_MICROS = -4;

  /** The share of the prior that is spread over the estimators' delays. */
  private static final double FLOOR = 0.01;

  /** Peaks closer than this are reported as one path. */
  private static final double CLUSTER_MICROS = 0.6;

  /** Against the strongest path, about where the window's sidelobes end. */
  private static final double WEAKEST = 0.003;

  /** Of a path, what may show at its alias for reasons other than fading, such as phase noise. */
  private static final double LEAST_LEAK = 0.025;

  /**
   * Fading this fast, with the error that it gives the CFO, can look like the alias's change of
   * sign.
   */
  private static final double FAST_HZ = 700;

  private static final double FAST_LEAK = 0.5;

  /** The noise over the residual, as the channel has taken some of it up. */
  private static final double FITTED = 1.3;

  /** A path stands so many times above the noise in the spectrum. */
  private static final double SIGNIFICANT = 4;

  /**
   * A path or a cluster of them; {@code powerDb} is against all the paths within the estimators'
   * reach.
   */
  public record Path(double delayMicros, double powerDb) {}

  static boolean isOutlying(double micros) {
    return micros < EARLIEST_MICROS || micros > LATEST_MICROS;
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return spread.values(noiseDb);
  }

  /** Those beyond the estimators' reach, earliest first. */
  public List<Path> paths() {
    // The taps are 0.6 of what the band resolves, and a path is about seven of them wide.
    double reach = Math.max(CLUSTER_MICROS, 2.5 * spread.stepMicros());
    List<Path> paths = new ArrayList<>();
    for (int tap = 0; tap < spread.taps(); tap++) {
      if (spread.power(tap) > 0 && isOutlying(spread.micros(tap)) && isPeak(spread, tap, reach)) {
        double micros =
            spread.meanMicros(spread.micros(tap) - reach, spread.micros(tap) + 1.01 * reach);
        micros = spread.meanMicros(micros - reach, micros + reach);
        if (isOutlying(micros)) {
          paths.add(new Path(micros, spread.power(micros - reach, micros + reach)));
        }
      }
    }
    double within = spread.power() - paths.stream().mapToDouble(Path::powerDb).sum();
    double reference = Math.max(within, WEAKEST * spread.power());
    return paths.stream()
        .map(path -> new Path(path.delayMicros, Decibels.of(path.powerDb / reference)))
        .toList();
  }

  private static boolean isPeak(DelaySpread spread, int tap, double reach) {
    int taps = (int) (reach / spread.stepMicros());
    for (int other = Math.max(0, tap - taps);
        other <= Math.min(spread.taps() - 1, tap + taps);
        other++) {
      if (spread.power(other) > spread.power(tap)
          || (other < tap && spread.power(other) == spread.power(tap))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public List<String> describe() {
    return paths().stream()
        .map(
            path ->
                String.format(
                    Locale.ROOT,
                    "a path at %.1f us, %s",
                    path.delayMicros,
                    Decibels.text(path.powerDb)))
        .toList();
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof DelayProfile that
        && Math.abs(noiseDb - that.noiseDb) < 3
        && findings() == that.findings()
        && spread.resembles(that.spread);
  }

  @Override
  public int findings() {
    return paths().size();
  }

  /** Without the paths beyond the estimators' reach. */
  DelayProfile withinReach() {
    return findings() == 0 ? this : without(micros -> true);
  }

  /** An outlying tap belongs to the nearest path. */
  @Override
  public Optional<SiteFault> without(int finding) {
    List<Path> paths = paths();
    double dropped = paths.get(finding).delayMicros;
    return Optional.of(
        without(
            micros ->
                paths.stream()
                    .allMatch(
                        path ->
                            Math.abs(micros - dropped) <= Math.abs(micros - path.delayMicros))));
  }

  private DelayProfile without(DoublePredicate dropped) {
    return new DelayProfile(
        noiseDb,
        new DelaySpread(
            spread.micros(0),
            spread.stepMicros(),
            Matrices.of(
                1,
                spread.taps(),
                (unused, tap) ->
                    isOutlying(spread.micros(tap)) && dropped.test(spread.micros(tap))
                        ? 0
                        : spread.power(tap)),
            spread.dopplerHz()));
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return new OwnChannel(
        frame, this, () -> DelayModes.of(new DelayModes.Key(frame.bandwidth, spread, FLOOR)));
  }

  private static List<DelayProfile> fit(Survey survey) {
    PilotSpectra spectra =
        new PilotSpectra(survey.frames.get(0).frame.work, FIRST_MICROS, DelaySpread.WIDEST_MICROS);
    for (SurveyedFrame each : survey.frames) {
      // Ports 2 and 3 have too few rows to tell a path from its alias.
      for (int port = 0; port < Math.min(2, survey.link.ports()); port++) {
        spectra.add(each.frame.received, each.frame.work.pilotRows(each.frame.link, port));
      }
    }
    double[] either = spectra.power();
    double roughFloor = Survey.quantile(either, 0.15);
    double dopplerHz = spectra.dopplerHz(roughFloor);
    AliasFilter filter =
        new AliasFilter(
            survey.link.prefix(),
            dopplerHz,
            roughFloor / (StatUtils.max(either) + Double.MIN_NORMAL));
    double[] power = spectra.power(filter.weights);
    double[] alias = spectra.power(AliasFilter.alternate(filter.weights));
    double floor = 1.15 * Survey.quantile(power, 0.25);
    double margin = 5 * filter.leak + LEAST_LEAK + (dopplerHz > FAST_HZ ? FAST_LEAK : 0);
    double[] clean = new double[power.length];
    Arrays.setAll(clean, tap -> power[tap] - margin * alias[tap] - floor);
    double strongest = StatUtils.max(clean);
    float[] powers = new float[power.length];
    for (int peak = 0; peak < clean.length; peak++) {
      boolean top =
          clean[peak]
              >= Math.max(
                  clean[Math.max(0, peak - 1)], clean[Math.min(clean.length - 1, peak + 1)]);
      double least =
          isOutlying(spectra.micros(peak))
              ? Math.max(
                  (SIGNIFICANT - 1) * floor, aliasTails(survey.bandwidth, spectra, clean, peak))
              : floor;
      if (top && clean[peak] > Math.max(least, WEAKEST * strongest)) {
        // A path's skirts are kept as far as they fall.
        for (int step = -1; step <= 1; step += 2) {
          for (int tap = peak;
              tap >= 0
                  && tap < clean.length
                  && clean[tap] > Math.max(floor / 2, 1e-3 * clean[peak]);
              tap += step) {
            if (tap != peak && clean[tap] > clean[tap - step]) {
              break;
            }
            // The margin against an alias decides whether there is a path, and not how strong it
            // is.
            powers[tap] =
                (float) ((power[tap] - filter.leak * alias[tap] - floor) * spectra.tapShare());
          }
        }
      }
    }
    DelaySpread spread =
        new DelaySpread(spectra.micros(0), spectra.stepMicros(), powers, dopplerHz);
    // On a narrow band the paths' skirts cover the floor, and the residual tells the noise better.
    double noise =
        Math.min(
            spectra.pilotNoise(floor / StatUtils.sumSq(filter.weights)),
            FITTED * survey.noise() + Doppler.iciPower(dopplerHz) * spread.power());
    return spread.power() > 0 && Double.isFinite(spread.power())
        ? List.of(new DelayProfile(Decibels.of(noise), spread))
        : List.of();
  }

  /**
   * Three times what the other paths may leave at a tap. The gap at DC breaks the phase of an alias
   * 22.2 µs away, which gives it tails that fall only with the square of the distance.
   */
  private static double aliasTails(
      Bandwidth bandwidth, PilotSpectra spectra, double[] power, int tap) {
    double cellMicros = 1e6 / (bandwidth.subcarriers() * Bandwidth.SUBCARRIER_SPACING_HZ);
    return IntStream.range(0, power.length)
        .mapToDouble(
            other -> {
              double cells =
                  (DelaySpread.WIDEST_MICROS
                          - Math.abs(spectra.micros(tap) - spectra.micros(other)))
                      / cellMicros;
              return power[other] * Math.min(0.9, 0.9 / (cells * cells));
            })
        .max()
        .orElse(0);
  }

  /**
   * The sum of a frame's rows that passes a path with unit power, and least of its alias and the
   * noise.
   */
  private static final class AliasFilter {
    final double[] weights;

    /** The power that it passes of the alias. */
    final double leak;

    AliasFilter(CyclicPrefix prefix, double dopplerHz, double noise) {
      int rows = PilotPattern.ROWS;
      DMatrixRMaj own = new DMatrixRMaj(rows, rows);
      DMatrixRMaj alias = new DMatrixRMaj(rows, rows);
      for (int i = 0; i < rows * rows; i++) {
        double lag =
            prefix.centreSeconds(prefix.pilotSymbol(i / rows))
                - prefix.centreSeconds(prefix.pilotSymbol(i % rows));
        own.set(i, Doppler.jakesCorrelation(dopplerHz + 30, lag));
        alias.set(i, (i / rows + i % rows) % 2 == 0 ? own.get(i) : -own.get(i));
      }
      DMatrixRMaj disturbed = CommonOps_DDRM.identity(rows);
      CommonOps_DDRM.add(3 * noise + 1e-5, disturbed, 1, alias, disturbed);
      DMatrixRMaj filter = new DMatrixRMaj(rows, 1, true, 1, 1, 1, 1);
      for (int step = 0; step < 4; step++) {
        CommonOps_DDRM.solve(disturbed, CommonOps_DDRM.mult(own, filter, null), filter);
        CommonOps_DDRM.divide(
            filter, Math.sqrt(CommonOps_DDRM.dot(filter, CommonOps_DDRM.mult(own, filter, null))));
      }
      weights = filter.getData();
      leak = CommonOps_DDRM.dot(filter, CommonOps_DDRM.mult(alias, filter, null));
    }

    static double[] alternate(double[] weights) {
      return IntStream.range(0, weights.length)
          .mapToDouble(row -> row % 2 == 0 ? weights[row] : -weights[row])
          .toArray();
    }
  }
}
