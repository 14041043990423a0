package peil.ofdm;

import java.nio.ByteBuffer;

/**
 * What a receiver must know about a frame before it can decode it.
 *
 * @param cellId the physical cell id, 0 to 503, which sets the pilots' places and values
 * @param subframe the frame's number within its radio frame, 0 to 9
 */
public record Link(Bandwidth bandwidth, Modulation modulation, int cellId, int subframe) {
  public static final int CELL_IDS = 504;
  public static final int SUBFRAMES = 10;

  /** What {@link #writeTo} takes. */
  public static final int BYTES = 7;

  public Link {
    checkCellId(cellId);
    if (subframe < 0 || subframe >= SUBFRAMES) {
      throw new IllegalArgumentException("subframe " + subframe + " is outside 0 to 9");
    }
  }

  /** Throws an {@link IllegalArgumentException} unless this is a cell id. */
  public static void checkCellId(int cellId) {
    if (cellId < 0 || cellId >= CELL_IDS) {
      throw new IllegalArgumentException("cell id " + cellId + " is outside 0 to 503");
    }
  }

  /** The link of the frame that comes {@code frames} after this one. */
  public Link after(long frames) {
    return new Link(bandwidth, modulation, cellId, (int) ((subframe + frames) % SUBFRAMES));
  }

  public ByteBuffer writeTo(ByteBuffer out) {
    return out.put((byte) bandwidth.prb())
        .put((byte) modulation.bitsPerSymbol())
        .putInt(cellId)
        .put((byte) subframe);
  }

  public static Link readFrom(ByteBuffer in) {
    return new Link(Bandwidth.ofPrb(in.get()), Modulation.ofBits(in.get()), in.getInt(), in.get());
  }

  public PilotPattern pilots() {
    return new PilotPattern(bandwidth, cellId % 6);
  }
}
