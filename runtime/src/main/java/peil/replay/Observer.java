package peil.replay;

import peil.cell.Cell;

/** Follows the way through a recording, and may end it. */
public interface Observer {
  Observer NONE = new Observer() {};

  /** The search has come so far. */
  default void searched(double seconds) {}

  /** It has found another cell. */
  default void found(Cell cell) {}

  default void interrupted(InterruptionReport interruption) {}

  /** Whether to stop waiting for a cell. */
  default boolean stopped() {
    return false;
  }
}
