package peil.adaptation;

import org.jspecify.annotations.Nullable;
import peil.model.Model;

/** A training result: the outcome of a {@link Lesson} on its held-out frames. */
public final class Verdict {
  final long lesson;

  /** The model whose weights, or whose site profile, should replace the current one's, if any. */
  final @Nullable Model winner;

  /** Where training goes on from; null to start again from the stream's model. */
  final @Nullable CandidateModel candidate;

  final String reason;

  /** Whether the window was not trained on, or left it open whether the site has changed. */
  final boolean skipped;

  /** SER on the held-out frames, of the current model and of the candidate. */
  final @Nullable Double serBefore;

  final @Nullable Double serAfter;

  Verdict(
      Lesson lesson,
      @Nullable Model winner,
      @Nullable CandidateModel candidate,
      String reason,
      @Nullable Double serBefore,
      @Nullable Double serAfter) {
    this(lesson, winner, candidate, reason, serBefore, serAfter, false);
  }

  static Verdict skipped(Lesson lesson, String reason) {
    return new Verdict(lesson, null, lesson.candidate, reason, null, null, true);
  }

  static Verdict unproven(Lesson lesson, String reason) {
    return skipped(lesson, reason);
  }

  static Verdict kept(Lesson lesson, String reason) {
    return new Verdict(lesson, null, lesson.candidate, reason, null, null);
  }

  private Verdict(
      Lesson lesson,
      @Nullable Model winner,
      @Nullable CandidateModel candidate,
      String reason,
      @Nullable Double serBefore,
      @Nullable Double serAfter,
      boolean skipped) {
    this.skipped = skipped;
    this.lesson = lesson.number;
    this.winner = winner;
    this.candidate = candidate;
    this.reason = reason;
    this.serBefore = serBefore;
    this.serAfter = serAfter;
  }
}
