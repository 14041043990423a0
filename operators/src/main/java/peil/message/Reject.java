package peil.message;

import org.jspecify.annotations.Nullable;

/**
 * A record that could not be decoded: a {@code reject} record on the rejects topic. The record
 * itself stays where it is, at the given offset.
 *
 * @param stream null if it could not be read, as is {@code index}
 */
public record Reject(
    String reason,
    String topic,
    int partition,
    long offset,
    @Nullable String stream,
    @Nullable Long index,
    String job) {
  public static final String TYPE = "reject";
}
