package peil.adaptation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.model.Model;
import peil.model.SiteProfile;
import peil.ofdm.Link;
import peil.receiver.ChannelEstimator;
import peil.receiver.Receiver;
import peil.receiver.ReceiverCatalog;
import peil.receiver.ReceiverSpec;
import peil.tensor.Device;
import peil.training.Adam;
import peil.training.Example;
import peil.training.Loss;

/**
 * Trains on the first part of a window, and judges the result on the rest. It keeps nothing from
 * one window to the next, so one serves many streams. Not thread-safe.
 */
public final class FineTuner implements AutoCloseable {
  private static final int BATCH_FRAMES = 8;
  private static final int LABELLING_ROUNDS = 3;

  /** About half of what one resource block gives. */
  private static final int LEAST_LABELS = 16;

  /** A batch to train on, and three frames to hold out. */
  private static final int LEAST_FRAMES = 12;

  private final AdaptationSettings settings;
  private final ChannelEstimator estimator;
  private final Receiver labeller;
  private final SiteTuner siteTuner;
  private final Supplier<Loss> newLoss;

  /** Made for the first window of weights, which many streams never have. */
  private @Nullable Loss loss;

  /** For models of the same architecture as {@code like}, whose receiver is on the class path. */
  public FineTuner(AdaptationSettings settings, Model like, Device device) {
    this(settings, ReceiverCatalog.onClassPath().forModel(like), like, device);
  }

  /** For the models of a receiver, of which {@code like} is one. */
  public FineTuner(AdaptationSettings settings, ReceiverSpec receiver, Model like, Device device) {
    this.settings = settings;
    newLoss = () -> new Loss(receiver.learner(), device);
    estimator = receiver.estimator(like, device);
    labeller = Receiver.of(estimator, LABELLING_ROUNDS);
    siteTuner = new SiteTuner(estimator);
  }

  /** Works through a lesson. The same lesson always gives the same verdict. */
  public Verdict teach(Lesson lesson) throws InterruptedException {
    CandidateModel start = lesson.candidate;
    if (start == null) {
      return siteTuner.teach(lesson);
    }
    // The examples are what the site profile left of their frames.
    labeller.use(lesson.current.withSite(SiteProfile.NONE));
    List<Example> all =
        lesson.examples.stream()
            .map(this::example)
            .filter(example -> example.elements().size() >= LEAST_LABELS)
            .toList();
    if (all.size() < LEAST_FRAMES) {
      return Verdict.skipped(lesson, "too few of the frames carry data that can be labelled");
    }
    Link last = all.get(all.size() - 1).link();
    if (all.stream()
        .map(Example::link)
        .anyMatch(link -> !link.pilots().equals(last.pilots()) || link.ports() != last.ports())) {
      return new Verdict(
          lesson,
          null,
          lesson.candidate,
          "the cell or its bandwidth changed within the window",
          null,
          null);
    }
    int split = all.size() - all.size() / 4;
    CandidateModel trained = train(lesson, start, all.subList(0, split));
    return judge(
        lesson,
        trained,
        new HoldoutEvaluator(
            estimator,
            all.subList(split, all.size()),
            lesson.current,
            UnlabelledFrame.isOne(lesson.examples.get(lesson.examples.size() - 1))));
  }

  private Example example(byte[] encoded) {
    if (!UnlabelledFrame.isOne(encoded)) {
      return Example.decode(encoded);
    }
    return Example.ofDecisions(labeller.receive(UnlabelledFrame.decode(encoded)));
  }

  /** Null if a weight is no longer a number. */
  private @Nullable CandidateModel train(Lesson lesson, CandidateModel start, List<Example> frames)
      throws InterruptedException {
    if (loss == null) {
      loss = newLoss.get();
    }
    float[] weights = start.weights().clone();
    float[] gradient = new float[weights.length];
    Adam adam = start.adam().copy();
    List<Example> order = new ArrayList<>(frames);
    Random random = new Random(lesson.number);
    int batches = order.size() / BATCH_FRAMES;
    for (int step = 0; step < settings.steps(); step++) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      int first = step % batches * BATCH_FRAMES;
      if (first == 0) {
        Collections.shuffle(order, random);
      }
      if (!Float.isFinite(
          loss.evaluate(weights, order.subList(first, first + BATCH_FRAMES), gradient))) {
        return null;
      }
      // The rate falls over each window, so that the candidate is not caught in mid-stride.
      adam.step(
          weights,
          gradient,
          settings.rate() * 2 * (settings.steps() - step) / (settings.steps() + 1));
    }
    return IntStream.range(0, weights.length).allMatch(i -> Float.isFinite(weights[i]))
        ? new CandidateModel(weights, adam)
        : null;
  }

  private static Verdict judge(
      Lesson lesson, @Nullable CandidateModel trained, HoldoutEvaluator holdout) {
    HoldoutScores current = holdout.score(lesson.current);
    if (trained == null) {
      return new Verdict(lesson, null, null, "training diverged", current.meanSer(), null);
    }
    Model candidate = lesson.current.with(trained.weights());
    HoldoutScores scores = holdout.score(candidate);
    if (!lesson.starting.sameWeights(lesson.current)) {
      HoldoutScores starting = holdout.score(lesson.starting);
      if (starting.hasLowerSerThan(current)
          && holdout.signalAgrees(starting, current)
          && !scores.hasLowerSerThan(starting)) {
        return new Verdict(
            lesson,
            lesson.starting,
            null,
            "the stream's starting model does better on held-out frames",
            current.meanSer(),
            starting.meanSer());
      }
    }
    boolean gains = scores.hasLowerSerThan(current);
    boolean wins = gains && holdout.signalAgrees(scores, current);
    boolean harms = scores.hasHigherSerThan(current) || (gains && !wins);
    String reason =
        wins
            ? "the candidate does better on held-out frames"
            : gains
                ? "the candidate suits the labels, but the signal does not bear that out"
                : harms
                    ? "the candidate does worse on held-out frames"
                    : "the candidate has no clear gain on held-out frames";
    return new Verdict(
        lesson,
        wins ? candidate : null,
        harms ? null : trained,
        reason,
        current.meanSer(),
        scores.meanSer());
  }

  @Override
  public void close() {
    if (loss != null) {
      loss.close();
    }
    labeller.close();
  }
}
