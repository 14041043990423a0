package peil.site.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import peil.equalizer.AlamoutiCombiner;
import peil.equalizer.Equalized;
import peil.equalizer.OneTapEqualizer;
import peil.equalizer.Refiner;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.frontend.SampledFrame;
import peil.frontend.internal.PortPilots;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Numerology;

/**
 * The fixed operator under a site profile: from a frame's samples to its equalised values, with
 * each fault undone. The result depends on no earlier frame. Not thread-safe.
 */
public final class SiteOperator {
  /** Samples whose level lies within this power of two of 1 can be squared and summed as floats. */
  private static final int SAFE_EXPONENT = 24;

  /** Frames that share a run of the network. More would push each other out of the cache. */
  private static final int BATCH = 8;

  /** The receiver's own part. */
  public interface Estimator {
    /** Takes the ports of some frames, one frame after another. */
    Channels estimate(List<PortPilots> ports);
  }

  /** What an estimator has found. It holds until its next call. */
  public interface Channels {
    /**
     * Writes those of the frame whose ports begin at {@code first}, and returns the CFO that was
     * left.
     */
    double write(int first, List<Grid> channels);
  }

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
      SiteWorkspace site,
      Refiner refiner,
      Equalized equalized,
      List<Grid> channels,
      List<Grid> outlying,
      List<Buffers> buffers) {}

  private final Estimator estimator;
  private final FrontEnd frontEnd = new FrontEnd();
  private final Map<Numerology, Workspace> workspaces = new HashMap<>();

  public SiteOperator(Estimator estimator) {
    this.estimator = estimator;
  }

  /**
   * Solves frames of one bandwidth, with at most so many rounds of refinement. They are handed out
   * by their place, in order and each once; their samples must stay as they are until then.
   */
  public IntFunction<Solved> solve(List<SampledFrame> inputs, List<SiteFault> faults, int rounds) {
    Map<Integer, IntFunction<Solved>> current = new HashMap<>();
    return i -> {
      int first = i / BATCH * BATCH;
      current.keySet().retainAll(Set.of(first));
      return current
          .computeIfAbsent(
              first,
              unused ->
                  solveBatch(
                      inputs.subList(first, Math.min(inputs.size(), first + BATCH)),
                      faults,
                      rounds))
          .apply(i - first);
    };
  }

  private IntFunction<Solved> solveBatch(
      List<SampledFrame> inputs, List<SiteFault> faults, int rounds) {
    int[] exponents = inputs.stream().mapToInt(input -> unsafeExponent(input.samples())).toArray();
    IntFunction<Solved> batch =
        solve(
            IntStream.range(0, inputs.size())
                .mapToObj(i -> begin(inputs.get(i), i, exponents[i], faults, false))
                .toList(),
            rounds);
    return i -> {
      Solved solved = batch.apply(i);
      Observation seen = solved.observed;
      return new Solved(
          new Observation(
              seen.link(),
              seen.received(),
              seen.pilots(),
              seen.cfoHz(),
              Math.scalb(seen.gain(), -exponents[i])),
          solved.channels,
          solved.equalized,
          solved.residualCfoHz,
          solved.outlyingPaths);
    };
  }

  /** Decodes frames of one link, and keeps all that a fit needs. */
  Survey survey(List<SampledFrame> inputs, List<SiteFault> faults, int rounds, boolean searching) {
    int exponent = unsafeExponent(inputs.get(0).samples());
    List<SurveyedFrame> frames = new ArrayList<>();
    for (int first = 0; first < inputs.size(); first += BATCH) {
      List<FrameCancellation> begun =
          inputs.stream()
              .skip(first)
              .limit(BATCH)
              .map(input -> begin(input, 0, exponent, faults, true))
              .toList();
      IntFunction<Solved> batch = solve(begun, rounds);
      for (int i = 0; i < begun.size(); i++) {
        Solved solved = batch.apply(i);
        frames.add(
            begun.get(i).surveyed(solved.equalized.elements(solved.observed), solved.equalized));
      }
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

  private Workspace workspace(Numerology numerology) {
    return workspaces.computeIfAbsent(
        numerology,
        unused ->
            new Workspace(
                new SiteWorkspace(numerology),
                new Refiner(numerology),
                new Equalized(numerology),
                new ArrayList<>(),
                new ArrayList<>(),
                Stream.generate(Buffers::new).limit(BATCH).toList()));
  }

  private FrameCancellation begin(
      SampledFrame input, int slot, int exponent, List<SiteFault> faults, boolean surveyed) {
    Bandwidth bandwidth = input.link().bandwidth();
    if (input.samples().length() != bandwidth.samplesPerFrame()) {
      throw new IllegalArgumentException(
          "a frame of "
              + bandwidth.prb()
              + " PRB has "
              + bandwidth.samplesPerFrame()
              + " samples, not "
              + input.samples().length());
    }
    Workspace work = workspace(input.link().numerology());
    // A survey keeps its frames.
    Buffers buffers = surveyed ? new Buffers() : work.buffers.get(slot);
    buffers.release();
    SiteFrame frame =
        new SiteFrame(work.site, buffers, input.samples(), input.link(), input.removedHz());
    if (exponent != 0) {
      frame.samples.scale(Math.scalb(1f, -exponent));
    }
    return new FrameCancellation(frame, faults, surveyed);
  }

  private IntFunction<Solved> solve(List<FrameCancellation> frames, int rounds) {
    List<Observation> observed = new ArrayList<>();
    List<PortPilots> ports = new ArrayList<>();
    int[] firstPorts = new int[frames.size()];
    for (int i = 0; i < frames.size(); i++) {
      FrameCancellation faults = frames.get(i);
      faults.correct();
      observed.add(frontEnd.observeInSlot(faults.frame.samples, faults.frame.link, i));
      firstPorts[i] = ports.size();
      ports.addAll(faults.start(observed.get(i)));
    }
    Channels estimates = estimator.estimate(ports);
    return i ->
        finish(
            frames.get(i),
            observed.get(i),
            channels -> estimates.write(firstPorts[i], channels),
            rounds);
  }

  private Solved finish(
      FrameCancellation faults,
      Observation observed,
      ToDoubleFunction<List<Grid>> estimate,
      int rounds) {
    Workspace work = workspace(faults.frame.numerology);
    while (work.channels.size() < observed.link().ports()) {
      work.channels.add(faults.frame.numerology.newGrid());
      work.outlying.add(faults.frame.numerology.newGrid());
    }
    List<Grid> channels = List.copyOf(work.channels.subList(0, observed.link().ports()));
    double residualCfoHz = estimate.applyAsDouble(channels);
    List<Grid> outlying = faults.complete(channels, work.outlying);
    OneTapEqualizer.equalize(observed.received(), channels.get(0), work.equalized);
    AlamoutiCombiner.combine(observed, channels, work.equalized);
    faults.discount(work.equalized);
    if (rounds > 0 || faults.observer() != null) {
      work.refiner.refine(observed, channels, rounds, work.equalized, faults);
    }
    return new Solved(observed, channels, work.equalized, residualCfoHz, outlying);
  }
}
