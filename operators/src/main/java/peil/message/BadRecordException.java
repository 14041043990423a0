package peil.message;

import org.jspecify.annotations.Nullable;
import peil.input.internal.Excerpt;

/** A record cannot be used. The message says why. */
public final class BadRecordException extends Exception {
  private static final long serialVersionUID = 1L;

  private final @Nullable String stream;
  private final @Nullable Long index;

  public BadRecordException(String reason) {
    this(reason, null, null);
  }

  public BadRecordException(String reason, @Nullable String stream, @Nullable Long index) {
    super(Excerpt.message(reason), null, false, false);
    this.stream = stream;
    this.index = index;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  /** The record's stream, if that much could be read. */
  public @Nullable String stream() {
    return stream;
  }

  /** The record's index, if that much could be read. */
  public @Nullable Long index() {
    return index;
  }
}
