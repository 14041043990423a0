package peil.pipeline;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import peil.message.DecodedFrame;
import peil.ofdm.Bandwidth;
import peil.ofdm.Numerology;
import peil.recording.PendingFile;

/** Writes one stream's decisions as a symbol file, each frame at its own place. */
public final class SymbolFile implements Results, Closeable {
  /** Stands in for every symbol of a frame that was rejected. */
  private static final byte MISSING = (byte) 0xff;

  private final PendingFile file;
  private final byte[] missingFrame;
  private long written;

  public SymbolFile(Path path, Bandwidth bandwidth) {
    this(path, Numerology.of(bandwidth));
  }

  public SymbolFile(Path path, Numerology numerology) {
    file = new PendingFile(path);
    missingFrame = new byte[numerology.dataElements()];
    Arrays.fill(missingFrame, MISSING);
  }

  @Override
  public synchronized void symbols(DecodedFrame frame) throws IOException {
    if (frame.index() >= written) {
      fillTo(frame.index());
      file.write(frame.symbols());
      written++;
    }
  }

  /** Completes the file, for this many frames. */
  public synchronized void commit(long frames) throws IOException {
    fillTo(frames);
    file.commit();
  }

  private void fillTo(long index) throws IOException {
    for (; written < index; written++) {
      file.write(missingFrame);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    file.close();
  }
}
