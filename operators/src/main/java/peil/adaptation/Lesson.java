package peil.adaptation;

import java.util.List;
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
  final CandidateModel candidate;

  Lesson(
      long number, List<byte[]> examples, Model current, Model starting, CandidateModel candidate) {
    this.number = number;
    this.examples = examples;
    this.current = current;
    this.starting = starting;
    this.candidate = candidate;
  }

  /** Counts the stream's windows. */
  public long number() {
    return number;
  }
}
