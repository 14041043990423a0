package peil.job;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import peil.model.ModelCodec;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;

/**
 * What the job does with frames.
 *
 * @param job a name for this run, which every output carries
 * @param model an encoded model, or null for the receiver's shipped one
 * @param windowFrames frames with the same index / {@code windowFrames} share a window
 * @param idleTimeout how long a partial window waits for its stream's next frame
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record JobSettings(
    String job,
    ReceiverKind receiver,
    byte @Nullable [] model,
    int windowFrames,
    Duration idleTimeout)
    implements Serializable {
  public static final int MAX_WINDOW_FRAMES = 100_000;

  // Written out in full: javac 17 drops a compact constructor's nullness annotations.
  public JobSettings(
      String job,
      ReceiverKind receiver,
      byte @Nullable [] model,
      int windowFrames,
      Duration idleTimeout) {
    if (windowFrames < 1 || windowFrames > MAX_WINDOW_FRAMES) {
      throw new IllegalArgumentException(
          "a window has 1 to " + MAX_WINDOW_FRAMES + " frames, not " + windowFrames);
    }
    if (idleTimeout.toMillis() < 1) {
      throw new IllegalArgumentException("the idle timeout must be at least a millisecond");
    }
    receiver.check(model == null ? null : ModelCodec.decode(model));
    this.job = job;
    this.receiver = receiver;
    this.model = model;
    this.windowFrames = windowFrames;
    this.idleTimeout = idleTimeout;
  }

  Receiver openReceiver() {
    return receiver.open(model == null ? null : ModelCodec.decode(model));
  }
}
