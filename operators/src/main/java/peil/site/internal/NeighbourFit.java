package peil.site.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import peil.linear.Matrices;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.ElementMap;

/**
 * Measures {@link Neighbour}s, each in two signals. Our decisions fold a strong cell's pilots into
 * the constellation, so the residual hides them; our data hide a weak one's in the received grid.
 */
final class NeighbourFit {
  /** The delays that one row of pilots tells apart, from the cell's timing. */
  private static final double FIRST_MICROS = -3;

  private static final double SPAN_MICROS = DelaySpread.WIDEST_MICROS / 2;

  /** Deviations of the noise in a spectrum by which its peak, and then a tap, must stand out. */
  private static final double PEAK = 7;

  private static final double TAP = 3;

  /** A cell's timing lies this far before its strongest path. */
  private static final double LEAD_MICROS = 0.3;

  private static final double LEAST_DB = -35;

  private final Survey survey;

  /** By frame, with our pilots taken out; and with our decisions too. */
  private final List<ComplexVector> withData = new ArrayList<>();

  private final List<ComplexVector> residuals = new ArrayList<>();

  private NeighbourFit(Survey survey, @Nullable Neighbour known) {
    this.survey = survey;
    for (SurveyedFrame each : survey.frames) {
      SiteFrame frame = each.frame;
      ComplexVector residual = each.unexplained(known);
      ComplexVector grid = frame.received.copy();
      grid.addScaled(residual, 1);
      grid.addScaled(frame.feedback().residual(), -1);
      ElementMap.of(frame.link)
          .known()
          .forEach(
              (symbol, k, port, re, im) -> {
                int at = frame.grid.place(symbol, k);
                grid.set(at, residual.re()[at], residual.im()[at]);
              });
      withData.add(frame.toSamples(grid));
      residuals.add(frame.toSamples(residual));
    }
  }

  static List<Neighbour> fit(Survey survey) {
    List<Neighbour> found = new ArrayList<>();
    for (Neighbour known : survey.known(Neighbour.class)) {
      new NeighbourFit(survey, known)
          .measure(known.cellId(), known.timingMicros(), known.cfoHz())
          .ifPresent(found::add);
    }
    if (survey.searching && found.size() < Neighbour.MOST) {
      new NeighbourFit(survey, null).search(found).ifPresent(found::add);
    }
    return found;
  }

  /** The strongest cell that is new. */
  private Optional<Neighbour> search(List<Neighbour> found) {
    for (List<ComplexVector> signals : List.of(withData, residuals)) {
      NeighbourSearch search = new NeighbourSearch(survey.frames.get(0).frame.work);
      for (int i = 0; i < signals.size(); i++) {
        search.add(signals.get(i), survey.frames.get(i).frame.link.subframe());
      }
      Optional<Neighbour> cell =
          search.matches().stream()
              .filter(
                  match ->
                      match.cellId() != survey.link.cellId()
                          && found.stream().noneMatch(other -> other.cellId() == match.cellId()))
              .limit(2)
              .flatMap(match -> locate(signals, match).stream())
              .findFirst();
      if (cell.isPresent()) {
        return cell;
      }
    }
    return Optional.empty();
  }

  /** Of the timings that one row cannot tell apart, the true one gathers the most power. */
  private Optional<Neighbour> locate(List<ComplexVector> signals, NeighbourSearch.Match match) {
    Spectrum best =
        IntStream.rangeClosed(-1, 1)
            .mapToObj(
                alias ->
                    new Spectrum(
                        signals,
                        match.cellId(),
                        0,
                        match.timingMicros() + alias * SPAN_MICROS - 2 * LEAD_MICROS,
                        0))
            .max(
                Comparator.comparingDouble(
                    spectrum -> StatUtils.max(spectrum.power) - spectrum.floor))
            .orElseThrow();
    return best.significant()
        ? measure(
            match.cellId(),
            best.timingMicros + best.peakMicros() - LEAD_MICROS,
            best.spectra.offsetHz(best.floor))
        : Optional.empty();
  }

  private Optional<Neighbour> measure(int cellId, double timingMicros, double cfoHz) {
    Spectrum clearest = clearer(cellId, 0, timingMicros, cfoHz);
    if (!clearest.significant()) {
      return Optional.empty();
    }
    // The timing follows a cell that drifts, and otherwise stays.
    double peak = clearest.peakMicros();
    double timing =
        peak < -LEAD_MICROS || peak > 2.5
            ? clearest.timingMicros + peak - LEAD_MICROS
            : clearest.timingMicros;
    double cfo = Math.max(-1e4, Math.min(1e4, cfoHz + clearest.spectra.offsetHz(clearest.floor)));
    Spectrum inData = new Spectrum(withData, cellId, 0, timing, cfo);
    Spectrum inResidual = new Spectrum(residuals, cellId, 0, timing, cfo);
    clearest = inData.clearerOf(inResidual);
    Spectrum second = clearer(cellId, 1, timing, cfo);
    boolean twoPorts = second.significant() && second.total() > clearest.total() / 10;
    float[] powers =
        Matrices.of(
            1,
            inData.power.length,
            (unused, tap) ->
                Math.max(
                    Math.max(inData.tap(tap), inResidual.tap(tap)),
                    twoPorts ? second.tap(tap) : 0));
    // The residual holds what the last estimate got wrong too.
    double power = inData.total() > clearest.total() / 2 ? inData.total() : clearest.total();
    double powerDb =
        Decibels.of((twoPorts ? (power + second.total()) / 2 : power) / survey.channelPower());
    DelayProfile own = survey.only(DelayProfile.class);
    // The paths of one survey show less Doppler than the cell's can have, and ours are as fast.
    double dopplerHz =
        Math.max(
            clearest.spectra.dopplerHz(clearest.floor),
            own == null ? 0 : own.spread().dopplerHz() / 2);
    return clearest.significant() && powerDb > LEAST_DB
        ? Optional.of(
            new Neighbour(
                cellId,
                twoPorts ? 2 : 1,
                Math.IEEEremainder(clearest.timingMicros, Neighbour.PERIOD_MICROS),
                cfo,
                powerDb,
                new DelaySpread(
                    clearest.spectra.micros(0), clearest.spectra.stepMicros(), powers, dopplerHz)))
        : Optional.empty();
  }

  private Spectrum clearer(int cellId, int port, double timingMicros, double cfoHz) {
    return new Spectrum(withData, cellId, port, timingMicros, cfoHz)
        .clearerOf(new Spectrum(residuals, cellId, port, timingMicros, cfoHz));
  }

  /** One port's power by delay. */
  private final class Spectrum {
    final PilotSpectra spectra;
    final double timingMicros;
    final double[] power;
    final double floor;
    final double deviation;

    Spectrum(List<ComplexVector> signals, int cellId, int port, double roughMicros, double cfoHz) {
      SiteFrame first = survey.frames.get(0).frame;
      spectra = new PilotSpectra(first.work, FIRST_MICROS, SPAN_MICROS);
      timingMicros = Math.round(roughMicros / spectra.stepMicros()) * spectra.stepMicros();
      ComplexVector grid = first.newGrid();
      for (int i = 0; i < signals.size(); i++) {
        NeighbourPilots pilots =
            new NeighbourPilots(survey.frames.get(i).frame, cellId, timingMicros, cfoHz);
        pilots.windows.removeIf(window -> pilots.covered(window) < 0.8);
        pilots.demodulate(signals.get(i), grid);
        spectra.add(
            grid,
            IntStream.range(0, pilots.windows.size())
                .mapToObj(row -> pilots.inOwnWindow(pilots.windows.get(row), port, row))
                .toList());
      }
      power = spectra.power();
      deviation = 1 / Math.sqrt(spectra.rows());
      floor = Survey.quantile(power, 0.3) * (1 + deviation / 2);
    }

    boolean significant() {
      return StatUtils.max(power) > floor * (1 + PEAK * deviation);
    }

    double peakMicros() {
      return spectra.micros(
          IntStream.range(0, power.length)
              .boxed()
              .max(Comparator.comparingDouble(tap -> power[tap]))
              .orElseThrow());
    }

    double tap(int tap) {
      double excess = power[tap] - floor;
      return significant()
              && excess > Math.max(TAP * deviation * floor, 1e-3 * StatUtils.max(power))
          ? excess * spectra.tapShare()
          : 0;
    }

    double total() {
      return IntStream.range(0, power.length).mapToDouble(this::tap).sum();
    }

    /** This one, unless the residual shows about as much power, and so with less noise. */
    Spectrum clearerOf(Spectrum inResidual) {
      return inResidual.total() > 0.6 * total() ? inResidual : this;
    }
  }
}
