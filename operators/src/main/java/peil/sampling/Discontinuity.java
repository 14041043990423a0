package peil.sampling;

/**
 * A place where a source knows that its samples do not follow on from those before.
 *
 * @param sample the first one after it
 * @param missingSamples exact, unless the cause says otherwise
 * @param retunedHz how much higher the centre frequency is from there on
 */
public record Discontinuity(long sample, Cause cause, long missingSamples, double retunedHz) {
  /** How the source knows. */
  public enum Cause {
    /** The metadata or the sender says so. */
    DECLARED,
    /** A connection was dropped and made again. The gap is by the clock, and so rough. */
    DISCONNECTED,
    /** The bytes were out of step with the samples, and some were skipped. The gap is unknown. */
    MISALIGNED
  }

  /** As a stream's frames suffer it. */
  public Interruption.Kind kind() {
    return switch (cause) {
      case DECLARED -> Interruption.Kind.DECLARED;
      case DISCONNECTED -> Interruption.Kind.DISCONNECTED;
      case MISALIGNED -> Interruption.Kind.LOST_BYTE;
    };
  }
}
