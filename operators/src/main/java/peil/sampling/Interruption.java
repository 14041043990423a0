package peil.sampling;

/**
 * A place where a stream's frames did not follow on from each other.
 *
 * @param sample about where, among the recording's
 * @param missingSamples negative if there were too many
 * @param exact whether that is all of the gap; else it may be whole radio frames longer
 * @param retunedHz how much higher the centre is from there on, against the cell's carrier
 * @param frame the index from which the frames go on, or −1 if they do not yet
 */
public record Interruption(
    Kind kind, long sample, long missingSamples, boolean exact, double retunedHz, long frame) {
  /** What happened. */
  public enum Kind {
    /** The signal shows that samples are missing, or that there are too many. */
    GAP,
    /** The metadata or the sender says that samples are missing, or that the radio was retuned. */
    DECLARED,
    DISCONNECTED,
    /** Part of a sample is missing. */
    LOST_BYTE,
    /** Samples were filled in with one value, mostly zero. */
    DROPOUT,
    /** The signal shows that the carrier has stepped. */
    CARRIER_STEP,
    /** The cell is gone. */
    LOST,
    /** It is back. */
    FOUND
  }

  /** With no frames after it, so far. */
  public static Interruption end(Kind kind, long sample, double retunedHz) {
    return new Interruption(kind, sample, 0, false, retunedHz, -1);
  }
}
