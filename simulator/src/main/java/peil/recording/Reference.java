package peil.recording;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.internal.SentSymbols;

/** A symbol file of what was sent, read frame by frame. */
public final class Reference implements Closeable {
  private final InputStream in;
  private final int perFrame;
  private boolean partLoaded;
  private long next;
  private boolean ended;

  /**
   * A file for another link would give an SER that means nothing, so it is refused.
   *
   * @param frames how many the recording holds, if that is known
   */
  public Reference(Path file, Link link, OptionalLong frames) {
    this(file, link, frames, frame -> true);
  }

  /** The same, where only some frames are decoded, as in TDD. The others keep their places. */
  public Reference(Path file, Link link, OptionalLong frames, LongPredicate decoded) {
    ByteSource data = DataFile.of(file);
    perFrame = link.numerology().dataElements();
    if (data.length() <= 0 || data.length() != frames.orElse(data.length() / perFrame) * perFrame) {
      throw new BadInputException(
          file
              + " has "
              + Math.max(0, data.length())
              + " symbols, but "
              + (frames.isPresent() ? "the recording's " + frames.getAsLong() + " " : "")
              + "frames of "
              + link.bandwidth().prb()
              + " PRB carry "
              + (frames.isPresent() ? frames.getAsLong() * perFrame : perFrame + " each"));
    }
    boolean signalled = link.load() != Load.FULL;
    Link unknown = link.with(Load.UNKNOWN);
    try (InputStream all = data.open()) {
      for (long at = 0; at < data.length(); at += perFrame) {
        byte[] symbols = all.readNBytes(perFrame);
        if (!decoded.test(at / perFrame)) {
          continue;
        }
        int invalid = SentSymbols.firstInvalid(signalled ? unknown : link, symbols);
        partLoaded |= signalled && SentSymbols.anyEmpty(link, symbols);
        if (invalid >= 0) {
          throw new BadInputException(
              file
                  + ": byte "
                  + (at + invalid)
                  + " is no "
                  + link.modulation().label()
                  + " symbol; check --modulation");
        }
      }
      in = data.open();
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  /** Whether it marks any resource block as empty, which only a cell with sync signals may have. */
  public boolean partLoaded() {
    return partLoaded;
  }

  /** The symbols of a frame that comes after the last one asked for; null past the end. */
  public byte @Nullable [] of(long frame) throws IOException {
    byte[] symbols = new byte[0];
    for (; next <= frame && !ended; next++) {
      symbols = in.readNBytes(perFrame);
      ended = symbols.length < perFrame;
    }
    return symbols.length == perFrame ? symbols : null;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
