package peil.adaptation;

import java.util.List;
import peil.model.Model;

/** A full window, with all that a {@link FineTuner} needs for it. Any thread may take it. */
public final class Lesson {
  final long number;
  final List<byte[]> examples;
  final Model current;
  final Model home;
  final Apprentice apprentice;

  Lesson(long number, List<byte[]> examples, Model current, Model home, Apprentice apprentice) {
    this.number = number;
    this.examples = examples;
    this.current = current;
    this.home = home;
    this.apprentice = apprentice;
  }

  /** Counts the stream's windows. */
  public long number() {
    return number;
  }
}
