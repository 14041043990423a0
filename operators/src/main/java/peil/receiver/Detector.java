package peil.receiver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import peil.equalizer.AlamoutiCombiner;
import peil.equalizer.Equalized;
import peil.equalizer.OneTapEqualizer;
import peil.equalizer.Refiner;
import peil.frontend.Observation;
import peil.linear.Kernels;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Numerology;
import peil.site.internal.SiteOperator;

/** The last stage of every receiver: divide by a channel estimate, perhaps refine, and decide. */
final class Detector {
  private final Kernels kernels = Kernels.best();
  private final Map<Numerology, Workspace> workspaces = new HashMap<>();
  private final Map<Numerology, Refiner> refiners = new HashMap<>();

  private record Workspace(
      List<Grid> channels, Equalized equalized, ComplexVector data, ComplexVector scratch) {}

  private Workspace workspace(Link link) {
    return workspaces.computeIfAbsent(
        link.numerology(),
        numerology ->
            new Workspace(
                new ArrayList<>(),
                new Equalized(numerology),
                new ComplexVector(numerology.dataElements()),
                new ComplexVector(numerology.dataElements())));
  }

  /** The grids into which the channel estimates for a frame are to be written, by port. */
  List<Grid> channels(Link link) {
    List<Grid> channels = workspace(link).channels;
    while (channels.size() < link.ports()) {
      channels.add(link.numerology().newGrid());
    }
    return List.copyOf(channels.subList(0, link.ports()));
  }

  /** Of port 0. */
  Grid channel(Link link) {
    return channels(link).get(0);
  }

  /** Decides with what {@link #channels} now hold, after at most so many rounds of refinement. */
  Decoded decide(Observation observed, int rounds, double residualCfoHz, long modelVersion) {
    Link link = observed.link();
    Workspace work = workspace(link);
    List<Grid> channels = channels(link);
    OneTapEqualizer.equalize(observed.received(), channels.get(0), work.equalized);
    AlamoutiCombiner.combine(observed, channels, work.equalized);
    if (rounds > 0) {
      refiners
          .computeIfAbsent(link.numerology(), Refiner::new)
          .refine(observed, channels, rounds, work.equalized);
    }
    return decide(
        new SiteOperator.Solved(observed, channels, work.equalized, residualCfoHz, List.of()),
        modelVersion);
  }

  Decoded decide(SiteOperator.Solved frame, long modelVersion) {
    Link link = frame.observed().link();
    Workspace work = workspace(link);
    link.pilots().gatherData(frame.equalized().values(), work.data);
    return new Decoded(
        kernels.decide(link.modulation(), work.data, work.scratch),
        work.data,
        frame.observed().cfoHz() + frame.residualCfoHz(),
        modelVersion,
        frame.observed(),
        frame.channels().get(0),
        frame.equalized(),
        frame.channels(),
        frame.outlyingPaths());
  }

  Decoded decide(Observation observed) {
    return decide(observed, 0, 0, 0);
  }
}
