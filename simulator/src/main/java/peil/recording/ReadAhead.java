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
  private final Thread thread;
  private volatile @Nullable IOException failure;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private boolean ended;

  ReadAhead(InputStream pipe, long maxBytes) {
    blocks = new LinkedBlockingQueue<>((int) Math.max(1, maxBytes / BLOCK));
    thread = new Thread(() -> pump(pipe), "peil-pipe");
    thread.setDaemon(true);
    thread.start();
  }

  /** An empty block marks the end. */
  private void pump(InputStream pipe) {
    try {
      try (pipe) {
        for (byte[] bytes = pipe.readNBytes(BLOCK);
            bytes.length > 0;
            bytes = pipe.readNBytes(BLOCK)) {
          blocks.put(bytes);
        }
      } catch (IOException e) {
        failure = e;
      }
      blocks.put(new byte[0]);
    } catch (InterruptedException closed) {
      // No one reads any more.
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
    IOException cause = failure;
    if (ended && cause != null) {
      throw cause;
    }
    int count = Math.min(length, block.remaining());
    block.get(target, at, count);
    return ended ? -1 : count;
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
