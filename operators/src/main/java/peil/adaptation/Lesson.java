package peil.adaptation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.model.Model;

/**
 * A training task: a full window, with all that a {@link FineTuner} needs for it. Any thread may
 * take it.
 */
public final class Lesson {
  final long number;
  final List<byte[]> examples;
  final Model current;
  final Model starting;

  /** Null if the window is for the site profile, and holds frames' samples. */
  final @Nullable CandidateModel candidate;

  final Survey survey;

  /** What a window of samples is for. */
  enum Survey {
    /** Only the known faults are fitted. */
    REVIEW,
    /** New ones are looked for too, as after a change. */
    DUE,
    /** Likewise, only because every window is searched. */
    ROUTINE
  }

  Lesson(
      long number, List<byte[]> examples, Model current, Model starting, CandidateModel candidate) {
    this(number, examples, current, starting, candidate, Survey.REVIEW);
  }

  static Lesson ofSite(long number, List<byte[]> frames, Model current, Survey survey) {
    return new Lesson(number, frames, current, current, null, survey);
  }

  private Lesson(
      long number,
      List<byte[]> examples,
      Model current,
      Model starting,
      @Nullable CandidateModel candidate,
      Survey survey) {
    this.survey = survey;
    this.number = number;
    this.examples = examples;
    this.current = current;
    this.starting = starting;
    this.candidate = candidate;
  }

  /** Whether it is for the site profile, and not for the weights. */
  public boolean surveysSite() {
    return candidate == null;
  }

  /** Counts the stream's windows: up for its weights, and down for its site profile. */
  public long number() {
    return number;
  }
}
