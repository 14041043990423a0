package peil.site.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * One lasting fault, by its slow parameters. Immutable. To add a kind, write one class that
 * implements this, and list its {@link Kind} in {@link FaultKinds}.
 */
public interface SiteFault {
  /**
   * A class of faults.
   *
   * @param name in model files; it never changes
   * @param most how many of them a profile may hold
   * @param read the inverse of {@link #values}
   * @param fit all the faults of this kind that a survey shows, those that it knew of among them
   */
  record Kind(
      String name,
      int most,
      Function<Values, SiteFault> read,
      Function<Survey, List<? extends SiteFault>> fit) {}

  Kind kind();

  /** The parameters, as a model stores them. */
  double[] values();

  /** In words, as in "a spur at +613.7 kHz, −5 dB". Empty if it describes nothing amiss. */
  List<String> describe();

  /** How many things it says are amiss. */
  default int findings() {
    return 1;
  }

  /** Whether a new fit of the same kind is too close to be worth a trial. */
  boolean resembles(SiteFault other);

  /** Whether a window may hold no trace of it by chance. Only its own fit then removes it. */
  default boolean intermittent() {
    return false;
  }

  /** The same without one of its findings; empty if nothing is left then. */
  default Optional<SiteFault> without(int finding) {
    return Optional.empty();
  }

  /** Begins on a frame. */
  Canceller cancel(SiteFrame frame);
}
