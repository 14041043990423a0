package peil.adaptation.internal;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.Precision;
import org.jspecify.annotations.Nullable;
import peil.message.SiteReport;
import peil.model.Model;
import peil.site.SiteFaults;
import peil.site.internal.Amplifier;
import peil.site.internal.DelayProfile;
import peil.site.internal.DelaySpread;
import peil.site.internal.Impulses;
import peil.site.internal.IqImbalance;
import peil.site.internal.Neighbour;
import peil.site.internal.NoiseColour;
import peil.site.internal.PhaseNoise;
import peil.site.internal.SiteFault;
import peil.site.internal.Spur;
import peil.site.internal.StoredFaults;

/** Makes a model's {@link SiteReport}, with no more digits than the fits deserve. */
public final class SiteReports {
  private final List<SiteFault> faults;

  private SiteReports(Model model) {
    faults = StoredFaults.read(model.site());
  }

  /** {@code frame} is negative before the first. */
  public static SiteReport of(
      @Nullable String stream, Model model, long frame, @Nullable String job) {
    SiteReports site = new SiteReports(model);
    return new SiteReport(
        stream,
        model.version(),
        frame < 0 ? null : frame,
        SiteFaults.findings(model.site()),
        site.value(IqImbalance.class, IqImbalance::gainDb, 3),
        site.value(IqImbalance.class, IqImbalance::phaseDegrees, 2),
        site.all(Spur.class)
            .map(spur -> new SiteReport.Tone(round(spur.hz()), round(spur.powerDb())))
            .toList(),
        site.all(Neighbour.class)
            .map(
                cell ->
                    new SiteReport.Cell(
                        cell.cellId(),
                        round(cell.powerDb()),
                        round(cell.timingMicros()),
                        round(cell.cfoHz()),
                        cell.ports()))
            .toList(),
        site.all(DelayProfile.class)
            .flatMap(profile -> profile.paths().stream())
            .map(path -> tap(path.delayMicros(), path.powerDb()))
            .toList(),
        site.value(Impulses.class, Impulses::perSecond, 0),
        site.value(Impulses.class, Impulses::durationMicros, 1),
        site.value(Impulses.class, Impulses::powerDb, 1),
        site.value(Amplifier.class, Amplifier::backoffDb, 1),
        site.value(PhaseNoise.class, PhaseNoise::linewidthHz, 1),
        site.all(NoiseColour.class)
            .flatMap(colour -> colour.bands().stream())
            .map(
                band ->
                    new SiteReport.Band(
                        Math.rint(band.hz()), band.widthHz(), round(band.powerDb())))
            .toList(),
        site.value(
            DelayProfile.class, profile -> profile.noiseDb() - db(profile.spread().power()), 1),
        site.value(DelayProfile.class, profile -> profile.spread().dopplerHz(), 0),
        site.all(DelayProfile.class).flatMap(profile -> taps(profile.spread())).toList(),
        job);
  }

  private static Stream<SiteReport.Tap> taps(DelaySpread spread) {
    double total = spread.power();
    return IntStream.range(0, spread.taps())
        .filter(tap -> spread.power(tap) > 0)
        .mapToObj(tap -> tap(spread.micros(tap), db(spread.power(tap) / total)));
  }

  private static SiteReport.Tap tap(double micros, double powerDb) {
    return new SiteReport.Tap(Precision.round(micros, 2), round(powerDb));
  }

  private <F> Stream<F> all(Class<F> type) {
    return faults.stream().filter(type::isInstance).map(type::cast);
  }

  private <F> @Nullable Double value(Class<F> type, ToDoubleFunction<F> value, int decimals) {
    return all(type)
        .findFirst()
        .map(fault -> Precision.round(value.applyAsDouble(fault), decimals))
        .orElse(null);
  }

  private static double db(double ratio) {
    return 10 * Math.log10(ratio + 1e-15);
  }

  private static double round(double value) {
    return Precision.round(value, 1);
  }
}
