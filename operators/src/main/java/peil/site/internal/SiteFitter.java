package peil.site.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import peil.frontend.SampledFrame;

/**
 * Learns a site's faults from frames, with no label for any of them. Each kind is fitted in turn to
 * what the operator leaves unexplained, and a fit is kept if the operator then explains the frames
 * better. One fault may hide another, so that goes round until nothing changes. Not thread-safe.
 */
public final class SiteFitter {
  /** Nats for each element that a new fault must gain: about as much as 1.5% less noise. */
  public static final double LEAST_GAIN = 0.015;

  /** What it must go on gaining. */
  public static final double KEEPING_GAIN = 0.01;

  /** What may be lost by dropping a fault that its own fit no longer finds. */
  public static final double OVERFIT = 0.06;

  /** What a change of its parameters may lose. */
  public static final double TOLERANCE = 0.004;

  private static final int ROUNDS = 4;
  private static final int PASSES = 6;

  private final SiteOperator operator;

  public SiteFitter(SiteOperator operator) {
    this.operator = operator;
  }

  /** How well some faults explain each of some frames. */
  public List<FrameFit> score(List<SampledFrame> frames, List<SiteFault> faults) {
    return operator.survey(frames, faults, ROUNDS, false).frames.stream()
        .map(frame -> frame.fit)
        .toList();
  }

  /**
   * Fits the faults of frames of one link; none if nothing is amiss.
   *
   * @param searching whether to look for new faults, or only at those that are known
   */
  public List<SiteFault> fit(List<SampledFrame> frames, List<SiteFault> known, boolean searching)
      throws InterruptedException {
    Fit fit = new Fit(frames, operator.survey(frames, known, ROUNDS, searching));
    for (int pass = 0; pass < PASSES && fit.pass(); pass++) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    fit.prune();
    return findings(fit.survey.faults) == 0
        ? List.of()
        : fit.survey.faults.stream().map(fault -> fit.refitted.getOrDefault(fault, fault)).toList();
  }

  /** How many things are amiss. */
  public static int findings(List<? extends SiteFault> faults) {
    return faults.stream().mapToInt(SiteFault::findings).sum();
  }

  /** Whether two lists have as many findings of each kind. */
  public static boolean sameKinds(List<SiteFault> these, List<SiteFault> those) {
    return FaultKinds.ALL.stream()
        .allMatch(
            kind -> findings(FaultKinds.of(kind, these)) == findings(FaultKinds.of(kind, those)));
  }

  /** Whether two lists differ too little to be worth a trial. */
  public static boolean alike(List<? extends SiteFault> these, List<? extends SiteFault> those) {
    return these.size() == those.size()
        && IntStream.range(0, these.size()).allMatch(i -> these.get(i).resembles(those.get(i)));
  }

  private final class Fit {
    final List<SampledFrame> frames;
    Survey survey;

    /** The latest values of faults whose fit changed too little for a trial. */
    final Map<SiteFault, SiteFault> refitted = new HashMap<>();

    Fit(List<SampledFrame> frames, Survey survey) {
      this.frames = frames;
      this.survey = survey;
    }

    /** Returns whether anything changed. */
    boolean pass() {
      boolean changed = false;
      for (SiteFault.Kind kind : FaultKinds.ALL) {
        List<SiteFault> known = FaultKinds.of(kind, survey.faults);
        if (survey.searching || !known.isEmpty()) {
          List<? extends SiteFault> found = kind.fit().apply(survey);
          if (!found.stream().allMatch(FaultKinds::canBeStored)) {
            continue;
          }
          if (alike(found, known)) {
            IntStream.range(0, known.size()).forEach(i -> refitted.put(known.get(i), found.get(i)));
          } else {
            changed |= tryOut(known, found);
          }
        }
      }
      return changed;
    }

    boolean tryOut(List<SiteFault> known, List<? extends SiteFault> found) {
      List<SiteFault> trial = new ArrayList<>(survey.faults);
      trial.removeAll(known);
      trial.addAll(found);
      if (findings(trial) == 0 && findings(survey.faults) == 0) {
        return false;
      }
      int added = findings(found) - findings(known);
      if (added > 0 && FaultKinds.of(DelayProfile.KIND, trial).isEmpty()) {
        // The cell's own paths are every other fault's background.
        DelayProfile.KIND.fit().apply(survey).stream()
            .filter(FaultKinds::canBeStored)
            .map(DelayProfile.class::cast)
            .map(DelayProfile::withinReach)
            .forEach(trial::add);
      }
      return accept(
          FaultKinds.ordered(trial),
          added > 0 ? LEAST_GAIN : added < 0 ? -OVERFIT : -TOLERANCE,
          added == 0);
    }

    /** With {@code typically}, a frame in which the decisions happen to fail does not decide it. */
    boolean accept(List<SiteFault> trial, double leastGain, boolean typically) {
      Survey tried = operator.survey(frames, trial, ROUNDS, survey.searching);
      double[] gains = MathArrays.ebeSubtract(tried.logLikelihoods(), survey.logLikelihoods());
      boolean better =
          StatUtils.mean(gains) > leastGain
              || (typically && Survey.quantile(gains, 0.3) > leastGain);
      survey = better ? tried : survey;
      return better;
    }

    /** Drops each finding without which the frames are explained as well. */
    void prune() {
      for (SiteFault first : survey.faults) {
        SiteFault fault = first;
        for (int finding = first.intermittent() ? -1 : first.findings() - 1;
            finding >= 0;
            finding--) {
          Optional<SiteFault> rest = fault.without(Math.min(finding, fault.findings() - 1));
          List<SiteFault> trial = new ArrayList<>(survey.faults);
          trial.remove(fault);
          rest.ifPresent(trial::add);
          if (accept(FaultKinds.ordered(trial), -KEEPING_GAIN, false)) {
            if (rest.isEmpty() || rest.get().findings() == 0) {
              break;
            }
            fault = rest.get();
          }
        }
      }
    }
  }
}
