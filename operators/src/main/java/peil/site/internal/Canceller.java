package peil.site.internal;

import org.jspecify.annotations.Nullable;

/**
 * Solves one frame for a fault's fast parameters, and takes the fault out. Each step is optional.
 */
public interface Canceller {
  /** Changes {@link SiteFrame#samples}, before the front end sees them. */
  default void correct() {}

  /** Acts on the received grid without decisions, or adds to {@link SiteFrame#unknowns}. */
  default void start() {}

  /** Acts on the unknowns, now that the pilots have been solved for them. */
  default void solved() {}

  /** Acts on {@link SiteFrame#feedback}, in each round of refinement. */
  default void update() {}

  /** What it has taken from the received grid, if anything. */
  default @Nullable Contribution contribution() {
    return null;
  }
}
