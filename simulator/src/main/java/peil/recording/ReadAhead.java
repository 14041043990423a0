package peil.recording;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Empties a pipe on a thread of its own, as a radio drops samples when its pipe is full. */
final class ReadAhead extends InputStream {
  private static final int BLOCK = 1 << 14;

  private final BlockingQueue<byte[]> blocks;
  private final ByteSource source;
  private volatile boolean closed;
  private volatile @Nullable Exception failure;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private boolean ended;

  ReadAhead(ByteSource pipe, long maxBytes) {
    blocks = new LinkedBlockingQueue<>((int) Math.max(1, maxBytes / BLOCK));
    source = pipe;
    Thread thread = new Thread(this::pump, "peil-pipe");
    thread.setDaemon(true);
    thread.start();
  }

  /** An empty block marks the end. */
  private void pump() {
    try {
      try (InputStream pipe = source.open()) {
        for (byte[] bytes = pipe.readNBytes(BLOCK);
            bytes.length > 0 && !closed;
            bytes = pipe.readNBytes(BLOCK)) {
          blocks.put(bytes);
        }
      } catch (IOException | RuntimeException e) {
        failure = e;
      }
      if (!closed) {
        blocks.put(new byte[0]);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int at, int length) throws IOException {
    if (!block.hasRemaining() && !ended) {
      try {
        block = ByteBuffer.wrap(blocks.take());
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      ended = !block.hasRemaining();
    }
    if (ended && failure instanceof IOException cause) {
      throw cause;
    }
    if (ended && failure instanceof RuntimeException cause) {
      throw cause;
    }
    int count = Math.min(length, block.remaining());
    block.get(target, at, count);
    return ended ? -1 : count;
  }

  @Override
  public void close() {
    // An interrupt would close JeroMQ's own channels, and leave its threads behind.
    closed = true;
    source.cancel();
    blocks.clear();
  }
}
