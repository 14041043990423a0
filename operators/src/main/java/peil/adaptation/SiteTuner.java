package peil.adaptation;

import java.util.List;
import peil.frontend.SampledFrame;
import peil.message.BadRecordException;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.model.SiteProfile;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.receiver.ChannelEstimator;
import peil.receiver.internal.PortEstimator;
import peil.site.SiteFaults;
import peil.site.internal.FrameFit;
import peil.site.internal.SiteFault;
import peil.site.internal.SiteFitter;
import peil.site.internal.SiteOperator;
import peil.site.internal.StoredFaults;

/**
 * Fits a site profile to the first two thirds of a window, and judges it on the rest. Not
 * thread-safe.
 */
final class SiteTuner {
  /**
   * A lone fault that costs this many nats an element is dropped at once, before the search, which
   * takes longer.
   */
  private static final double HARMFUL = 0.1;

  private final PortEstimator estimator;
  private final SiteFitter fitter;

  SiteTuner(ChannelEstimator estimator) {
    this.estimator = new PortEstimator(estimator);
    fitter = new SiteFitter(new SiteOperator(this.estimator));
  }

  /**
   * The window is in the job's state, so a fit that threw on it would do so again after each
   * restart.
   */
  Verdict teach(Lesson lesson) throws InterruptedException {
    try {
      return survey(lesson);
    } catch (RuntimeException e) {
      return Verdict.unproven(lesson, "the site's survey failed: " + e);
    }
  }

  private Verdict survey(Lesson lesson) throws InterruptedException {
    List<SampledFrame> frames = lesson.examples.stream().map(SiteTuner::input).toList();
    Link link = frames.get(0).link();
    if (frames.stream()
        .map(SampledFrame::link)
        .anyMatch(
            other ->
                !other.numerology().equals(link.numerology())
                    || other.cellId() != link.cellId()
                    || other.ports() != link.ports())) {
      return Verdict.unproven(lesson, "the cell or its bandwidth changed within the window");
    }
    estimator.use(lesson.current);
    int split = frames.size() - frames.size() / 3;
    List<SampledFrame> heldOut = frames.subList(split, frames.size());
    List<SiteFault> known = StoredFaults.read(lesson.current.site());
    if (lesson.survey == Lesson.Survey.DUE && SiteFitter.findings(known) == 1) {
      HoldoutScores with = score(heldOut, known);
      HoldoutScores without = score(heldOut, List.of());
      if (without.gainOver(with) > HARMFUL) {
        return publish(lesson, List.of(), with, without, link);
      }
    }
    List<SiteFault> found =
        fitter.fit(frames.subList(0, split), known, lesson.survey != Lesson.Survey.REVIEW);
    if (known.isEmpty() && found.isEmpty()) {
      return Verdict.kept(lesson, "no fault was found");
    }
    HoldoutScores current = score(heldOut, known);
    HoldoutScores candidate = SiteFitter.alike(found, known) ? current : score(heldOut, found);
    boolean wins =
        !SiteFitter.alike(found, known)
            && wins(found, candidate, known, current, lesson.survey == Lesson.Survey.DUE);
    // A fault may have ended since the frames that were fitted.
    if (!known.isEmpty()
        && !found.isEmpty()
        && score(heldOut, List.of()).gainOver(wins ? candidate : current) > SiteFitter.LEAST_GAIN) {
      return publish(lesson, List.of(), current, score(heldOut, List.of()), link);
    }
    return wins
        ? publish(lesson, found, current, candidate, link)
        : !SiteFitter.sameKinds(found, known)
            ? Verdict.unproven(
                lesson, "the held-out frames do not bear out a change of the site profile")
            : Verdict.kept(lesson, "the site profile still fits");
  }

  /**
   * A profile that claims less need only do about as well. So need new values just after a change,
   * as the first may be from a window that it fell into.
   */
  private static boolean wins(
      List<SiteFault> found,
      HoldoutScores candidate,
      List<SiteFault> known,
      HoldoutScores current,
      boolean settling) {
    double gain = candidate.gainOver(current);
    int added = SiteFitter.findings(found) - SiteFitter.findings(known);
    if (added < 0
        || (added == 0
            && found.stream()
                .anyMatch(
                    fault -> fault.intermittent() && known.stream().noneMatch(fault::resembles)))) {
      return gain > -SiteFitter.OVERFIT;
    }
    if (settling && SiteFitter.sameKinds(found, known)) {
      return gain > -SiteFitter.TOLERANCE;
    }
    // A gain in a few frames, as from rare impulses, has a wide scatter and is still no chance.
    return gain > SiteFitter.KEEPING_GAIN
        && (candidate.fitsBetterThan(current)
            || candidate.worstGainOver(current) > -SiteFitter.TOLERANCE);
  }

  private static Verdict publish(
      Lesson lesson, List<SiteFault> faults, HoldoutScores before, HoldoutScores after, Link link) {
    SiteProfile profile = StoredFaults.write(faults);
    // Where the load is unknown, the two are over different elements.
    boolean comparable = link.load() != Load.UNKNOWN;
    return new Verdict(
        lesson,
        lesson.current.withSite(profile),
        null,
        "site profile: "
            + (faults.isEmpty() ? "no fault" : String.join("; ", SiteFaults.findings(profile))),
        comparable ? before.meanSer() : null,
        comparable ? after.meanSer() : null);
  }

  private HoldoutScores score(List<SampledFrame> frames, List<SiteFault> faults) {
    List<FrameFit> fits = fitter.score(frames, faults);
    return new HoldoutScores(
        fits.stream().mapToDouble(FrameFit::ser).toArray(),
        fits.stream().mapToDouble(fit -> -fit.logLikelihood()).toArray());
  }

  private static SampledFrame input(byte[] encoded) {
    try {
      Frame frame = FrameCodec.decode(encoded);
      ComplexVector samples = new ComplexVector(frame.link().bandwidth().samplesPerFrame());
      frame.samples().copyTo(samples);
      return new SampledFrame(samples, frame.link(), frame.samples().removedHz());
    } catch (BadRecordException e) {
      throw new IllegalArgumentException("a frame in the trainer's state cannot be read", e);
    }
  }
}
