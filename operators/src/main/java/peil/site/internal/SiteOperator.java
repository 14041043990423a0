package peil.site.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import peil.equalizer.AlamoutiCombiner;
import peil.equalizer.Equalized;
import peil.equalizer.OneTapEqualizer;
import peil.equalizer.Refiner;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.internal.PortPilots;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;

/**
 * The fixed operator under a site profile: from a frame's samples to its equalised values, with
 * each fault undone. The result depends on no earlier frame. Not thread-safe.
 */
public final class SiteOperator {
  /** Samples whose level lies within this power of two of 1 can be squared and summed as floats. */
  private static final int SAFE_EXPONENT = 24;

  /** The receiver's own part. */
  public interface Estimator {
    /** Writes each port's channel at the scale of its level, and returns the CFO that it finds. */
    double estimate(List<PortPilots> ports, List<Grid> channels);
  }

  /** A frame as it reaches the operator; see {@link SiteFrame#removedHz}. */
  public record Input(ComplexVector samples, Link link, double removedHz) {}

  /**
   * A frame's result, which holds until the next of its bandwidth.
   *
   * @param observed with the faults taken out as far as that needs no decision
   * @param outlyingPaths by port, the part of the channel that is not the estimator's; or none
   */
  public record Solved(
      Observation observed,
      List<Grid> channels,
      Equalized equalized,
      double residualCfoHz,
      List<Grid> outlyingPaths) {}

  private record Workspace(
      SiteWorkspace site, Refiner refiner, Equalized equalized, List<Grid> channels) {}

  private final Estimator estimator;
  private final FrontEnd frontEnd = new FrontEnd();
  private final Map<Bandwidth, Workspace> workspaces = new EnumMap<>(Bandwidth.class);

  public SiteOperator(Estimator estimator) {
    this.estimator = estimator;
  }

  /** With at most so many rounds of refinement. The samples stay as they are. */
  public Solved solve(Input input, List<SiteFault> faults, int rounds) {
    int exponent = unsafeExponent(input.samples);
    Solved solved = solve(begin(input, exponent, faults, false), rounds);
    Observation seen = solved.observed;
    return new Solved(
        new Observation(
            seen.link(),
            seen.received(),
            seen.pilots(),
            seen.cfoHz(),
            Math.scalb(seen.gain(), -exponent)),
        solved.channels,
        solved.equalized,
        solved.residualCfoHz,
        solved.outlyingPaths);
  }

  /** Decodes frames of one link, and keeps all that a fit needs. */
  Survey survey(List<Input> inputs, List<SiteFault> faults, int rounds, boolean searching) {
    int exponent = unsafeExponent(inputs.get(0).samples);
    List<SurveyedFrame> frames = new ArrayList<>();
    for (Input input : inputs) {
      FrameCancellation frame = begin(input, exponent, faults, true);
      Solved solved = solve(frame, rounds);
      frames.add(frame.surveyed(solved.equalized.elements(solved.observed), solved.equalized));
    }
    return new Survey(faults, frames, searching);
  }

  private static int unsafeExponent(ComplexVector samples) {
    float most = 0;
    for (int n = 0; n < samples.length(); n += 61) {
      most = Math.max(most, Math.abs(samples.re()[n]));
    }
    return most == 0 || Math.abs(Math.getExponent(most)) < SAFE_EXPONENT
        ? 0
        : Math.max(-126, Math.getExponent(most));
  }

  private Workspace workspace(Bandwidth bandwidth) {
    return workspaces.computeIfAbsent(
        bandwidth,
        unused ->
            new Workspace(
                new SiteWorkspace(bandwidth),
                new Refiner(bandwidth),
                new Equalized(bandwidth),
                List.of(Grid.of(bandwidth), Grid.of(bandwidth))));
  }

  private FrameCancellation begin(
      Input input, int exponent, List<SiteFault> faults, boolean surveyed) {
    Bandwidth bandwidth = input.link.bandwidth();
    if (input.samples.length() != bandwidth.samplesPerFrame()) {
      throw new IllegalArgumentException(
          "a frame of "
              + bandwidth.prb()
              + " PRB has "
              + bandwidth.samplesPerFrame()
              + " samples, not "
              + input.samples.length());
    }
    ComplexVector samples = input.samples.copy();
    if (exponent != 0) {
      samples.scale(Math.scalb(1f, -exponent));
    }
    return new FrameCancellation(
        new SiteFrame(workspace(bandwidth).site, samples, input.link, input.removedHz),
        faults,
        surveyed);
  }

  private Solved solve(FrameCancellation faults, int rounds) {
    SiteFrame frame = faults.frame;
    Workspace work = workspace(frame.bandwidth);
    List<Grid> channels = work.channels.subList(0, frame.link.ports());
    faults.correct();
    Observation observed = frontEnd.observe(frame.samples, frame.link);
    double residualCfoHz = estimator.estimate(faults.start(observed), channels);
    faults.complete(channels);
    OneTapEqualizer.equalize(observed.received(), channels.get(0), work.equalized);
    AlamoutiCombiner.combine(observed, channels, work.equalized);
    faults.discount(work.equalized);
    if (rounds > 0 || faults.observer() != null) {
      work.refiner.refine(observed, channels, rounds, work.equalized, faults);
    }
    return new Solved(
        observed,
        channels,
        work.equalized,
        residualCfoHz,
        frame.outlyingPaths.stream().map(paths -> asGrid(frame, paths)).toList());
  }

  private static Grid asGrid(SiteFrame frame, ComplexVector values) {
    Grid grid = Grid.of(frame.bandwidth);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      frame.grid.store(values, symbol, grid.row(symbol));
    }
    return grid;
  }
}
