package peil.recording;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import peil.sampling.Discontinuity;

/**
 * Whole samples from a server. A connection that drops is made again, and leaves a gap. The samples
 * end when none have come for a while.
 */
abstract class LiveStream extends InputStream {
  /** How long a server may be away or silent, once it has sent samples. */
  static final int PATIENCE_SECONDS = 5;

  static final int POLL_MILLIS = 100;

  final int bytesPerSample;
  private final LiveSource source;
  private final double sampleRateHz;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private long samples;
  private long lastNanos = System.nanoTime();
  private boolean dropped;
  private long missing;
  private boolean ended;

  LiveStream(LiveSource source, int bytesPerSample, double sampleRateHz) {
    this.source = source;
    this.bytesPerSample = bytesPerSample;
    this.sampleRateHz = sampleRateHz;
  }

  /** The next whole samples, or none if they do not come soon. */
  abstract ByteBuffer receive() throws IOException;

  /** The next samples come over a new connection. */
  final void dropped() {
    dropped = true;
  }

  /** The sender says that so many are missing before the next. */
  final void missed(long count) {
    missing += count;
    dropped = false;
  }

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
  }

  @Override
  public final int read(byte[] target, int at, int length) throws IOException {
    long waitingSince = System.nanoTime();
    while (length > 0 && !block.hasRemaining() && !ended) {
      if (source.cancelled().get()) {
        throw new InterruptedIOException();
      }
      block = receive();
      if (block.hasRemaining()) {
        count();
      } else if (samples > 0
          && System.nanoTime() - waitingSince > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
        source
            .warnings()
            .accept(
                source.address()
                    + " has sent nothing for "
                    + PATIENCE_SECONDS
                    + " s, so the samples end there");
        ended = true;
      }
    }
    int count = Math.min(length, block.remaining());
    block.get(target, at, count);
    return ended ? -1 : count;
  }

  private void count() {
    long now = System.nanoTime();
    if (samples > 0 && (dropped || missing > 0)) {
      source
          .discontinuities()
          .add(
              dropped
                  ? new Discontinuity(
                      samples,
                      Discontinuity.Cause.DISCONNECTED,
                      (long) (1e-9 * (now - lastNanos) * sampleRateHz),
                      0)
                  : new Discontinuity(samples, Discontinuity.Cause.DECLARED, missing, 0));
    }
    dropped = false;
    missing = 0;
    lastNanos = now;
    samples += block.remaining() / bytesPerSample;
  }
}
