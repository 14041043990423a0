package peil.source;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import peil.message.Frame;

/** Frames, one after another, each stream's in order and without a send time. */
public interface FrameSource extends Closeable {
  /** The next frame, or null after the last. */
  @Nullable Frame next() throws IOException;

  @Override
  default void close() throws IOException {}
}
