package peil.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import peil.cell.Cell;
import peil.message.DecodedFrame;
import peil.message.SoftOutput;
import peil.ofdm.Link;
import peil.pipeline.Results;
import peil.signalling.Pbch;

/** The proof of a replay: decodes each PBCH from the job's own soft output, through to its CRC. */
public final class MibCounter implements Results {
  /** At this SNR, nearly every radio frame decodes alone. */
  private static final double STRONG_DB = 3;

  private static final int LEAST_FRAMES = 3;

  private final Cell cell;
  private final Link link;
  private final @Nullable String stream;
  private long lastIndex = -1;
  private long frames;
  private long passed;

  /** The soft bits of the 40 ms in hand, until they have passed. */
  private final List<float[]> word = new ArrayList<>();

  private long period = -1;
  private long periods;
  private long periodsPassed;
  private boolean periodPassed;

  /** For the one stream that there is. */
  public MibCounter(Cell cell, Link link) {
    this(cell, link, null);
  }

  /** For one of several. */
  public MibCounter(Cell cell, Link link, @Nullable String stream) {
    this.cell = cell;
    this.link = link;
    this.stream = stream;
  }

  @Override
  public synchronized void symbols(DecodedFrame frame) {
    SoftOutput soft = frame.soft();
    if (frame.index() <= lastIndex
        || frame.index() % Link.SUBFRAMES != 0
        || soft == null
        || (stream != null && !stream.equals(frame.stream()))) {
      return;
    }
    long own = (cell.mib().frameNumber() + frame.index() / Link.SUBFRAMES) / Pbch.QUARTERS;
    if (own != period || frame.index() != lastIndex + Link.SUBFRAMES) {
      word.clear();
    }
    if (own != period) {
      period = own;
      periods++;
      periodPassed = false;
    }
    lastIndex = frame.index();
    frames++;
    boolean alone = passes(Pbch.decode(soft.llrs(), link));
    passed += alone ? 1 : 0;
    word.add(Pbch.softBits(soft.llrs(), link));
    if (!periodPassed
        && (alone || (word.size() > 1 && passes(Pbch.combine(word, link.cellId()))))) {
      periodPassed = true;
      periodsPassed++;
    }
  }

  /** A CRC that passes by chance would hardly name the same bandwidth and ports too. */
  private boolean passes(Optional<Pbch.Decoding> decoding) {
    return decoding
        .map(Pbch.Decoding::mib)
        .filter(
            mib -> mib.bandwidth() == cell.mib().bandwidth() && mib.ports() == cell.mib().ports())
        .isPresent();
  }

  public synchronized CellReport report() {
    return CellReport.of(cell, frames, passed, periods, periodsPassed, stream);
  }

  /** If most have failed although the search found the cell strong. */
  public synchronized Optional<String> warning() {
    return frames >= LEAST_FRAMES && 2 * passed < frames && cell.snrDb() > STRONG_DB
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "%d of the %d MIBs of cell %d failed, although it began %.0f dB over the noise; the"
                    + " samples are damaged, or something disturbs the cell",
                frames - passed,
                frames,
                cell.id(),
                cell.snrDb()))
        : Optional.empty();
  }
}
