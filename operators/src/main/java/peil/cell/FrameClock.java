package peil.cell;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import peil.ofdm.Link;
import peil.signalling.Mib;
import peil.signalling.Pbch;

/**
 * Ties the indices of a cell's subframes to its own count of radio frames, which the MIB gives
 * modulo 10.24 s.
 */
final class FrameClock {
  private static final int PERIOD = Mib.FRAME_NUMBERS * Link.SUBFRAMES;

  private final int cellId;

  /** As index 0 would have it. */
  private Mib origin;

  /** The soft bits of the code word in hand, by the count so far. */
  private final List<float[]> word = new ArrayList<>();

  FrameClock(int cellId, Mib first) {
    this.cellId = cellId;
    origin = first;
  }

  /** Takes a subframe 0, and returns by how many subframes its MIB says that its index is short. */
  long check(long index, float[] softBits) {
    int quarter = origin.after(index / Link.SUBFRAMES).frameNumber() % Pbch.QUARTERS;
    if (quarter == 0) {
      word.clear();
    }
    word.add(softBits);
    return Pbch.combine(List.of(softBits), cellId)
        .map(Pbch.Decoding::mib)
        .or(
            () ->
                quarter < Pbch.QUARTERS - 1
                    ? Optional.empty()
                    : Pbch.combine(word, cellId).map(found -> found.mib().after(word.size() - 1L)))
        .filter(this::ofThisCell)
        .map(mib -> index(mib, (double) index) - index)
        .orElse(0L);
  }

  boolean ofThisCell(Mib mib) {
    return mib.bandwidth() == origin.bandwidth() && mib.ports() == origin.ports();
  }

  /** Of the subframe 0 with this MIB, the nearest to a guess. */
  long index(Mib mib, double guess) {
    long index = (long) Link.SUBFRAMES * (mib.frameNumber() - origin.frameNumber());
    return index + PERIOD * Math.round((guess - index) / PERIOD);
  }

  /**
   * An index, or if the cell's count has gone back, the first with its subframe number after one
   * that is used. It counts on from there.
   */
  long resume(long index, long lastUsed) {
    long radioFrames = Math.max(0, Math.floorDiv(lastUsed - index, Link.SUBFRAMES) + 1);
    origin = origin.after(-radioFrames);
    word.clear();
    return index + Link.SUBFRAMES * radioFrames;
  }
}
