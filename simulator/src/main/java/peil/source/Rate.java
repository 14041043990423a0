package peil.source;

/** How many frames each stream sends in a second; infinite for as many as possible. */
public record Rate(double framesPerSecond) {
  public static final Rate MAX = new Rate(Double.POSITIVE_INFINITY);

  public Rate {
    if (!(framesPerSecond >= 0.01)) {
      throw new IllegalArgumentException("a rate is 'max', or at least 0.01 frames a second");
    }
  }

  /** Reads a number or {@code max}. */
  public static Rate parse(String text) {
    try {
      return text.equalsIgnoreCase("max") ? MAX : new Rate(Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a rate; give frames a second, or 'max'", e);
    }
  }

  /** When a stream's frame is due, counted from its first. */
  long dueNanos(long index) {
    return (long) (index * 1e9 / framesPerSecond);
  }
}
