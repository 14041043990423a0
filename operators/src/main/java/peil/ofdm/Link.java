package peil.ofdm;

import java.nio.ByteBuffer;

/**
 * What a receiver must know about a frame before it can decode it.
 *
 * @param cellId the physical cell id, 0 to 503, which sets the pilots' places and values
 * @param subframe the frame's number within its radio frame, 0 to 9
 * @param ports the cell's antenna ports: 1, or 2 or 4 with transmit diversity
 * @param tracked whether the CFO has been removed. At low SNR, one frame's own estimate would only
 *     add noise.
 */
public record Link(
    Bandwidth bandwidth,
    Modulation modulation,
    int cellId,
    int subframe,
    int ports,
    Load load,
    boolean tracked,
    CyclicPrefix prefix,
    Duplex duplex) {
  public static final int CELL_IDS = 504;
  public static final int SUBFRAMES = 10;

  /** What {@link #writeTo} takes. */
  public static final int BYTES = 7;

  public Link {
    checkPorts(ports);
    checkCellId(cellId);
    if (subframe < 0 || subframe >= SUBFRAMES) {
      throw new IllegalArgumentException("subframe " + subframe + " is outside 0 to 9");
    }
  }

  /** Of an FDD cell with the normal prefix. */
  public Link(
      Bandwidth bandwidth,
      Modulation modulation,
      int cellId,
      int subframe,
      int ports,
      Load load,
      boolean tracked) {
    this(
        bandwidth,
        modulation,
        cellId,
        subframe,
        ports,
        load,
        tracked,
        CyclicPrefix.NORMAL,
        Duplex.FDD);
  }

  /** The same, with the CFO still in the samples. */
  public Link(
      Bandwidth bandwidth, Modulation modulation, int cellId, int subframe, int ports, Load load) {
    this(bandwidth, modulation, cellId, subframe, ports, load, false);
  }

  /** A {@link #plain} link. */
  public Link(Bandwidth bandwidth, Modulation modulation, int cellId, int subframe) {
    this(bandwidth, modulation, cellId, subframe, 1, Load.FULL);
  }

  /** Whether one port sends data on every element but its pilots, with the normal prefix. */
  public boolean plain() {
    return ports == 1 && load == Load.FULL && prefix == CyclicPrefix.NORMAL;
  }

  /** Whether this frame holds a PBCH. */
  public boolean broadcasts() {
    return load != Load.FULL && subframe == 0;
  }

  /** Throws an {@link IllegalArgumentException} unless this is a cell id. */
  public static void checkCellId(int cellId) {
    if (cellId < 0 || cellId >= CELL_IDS) {
      throw new IllegalArgumentException("cell id " + cellId + " is outside 0 to 503");
    }
  }

  /** Returns a count of antenna ports, or throws an {@link IllegalArgumentException}. */
  public static int checkPorts(long ports) {
    if (ports != 1 && ports != 2 && ports != 4) {
      throw new IllegalArgumentException("a cell has 1, 2 or 4 antenna ports, not " + ports);
    }
    return (int) ports;
  }

  public Numerology numerology() {
    return new Numerology(bandwidth, prefix);
  }

  /** The link of the frame that comes {@code frames} after this one. */
  public Link after(long frames) {
    return new Link(
        bandwidth,
        modulation,
        cellId,
        (int) ((subframe + frames) % SUBFRAMES),
        ports,
        load,
        tracked,
        prefix,
        duplex);
  }

  public Link with(Load otherLoad) {
    return new Link(
        bandwidth, modulation, cellId, subframe, ports, otherLoad, tracked, prefix, duplex);
  }

  public Link with(CyclicPrefix otherPrefix, Duplex otherDuplex) {
    return new Link(
        bandwidth, modulation, cellId, subframe, ports, load, tracked, otherPrefix, otherDuplex);
  }

  /** Writes what a plain link has; {@link #readFrom} gives that link. */
  public ByteBuffer writeTo(ByteBuffer out) {
    return out.put((byte) bandwidth.prb())
        .put((byte) modulation.bitsPerSymbol())
        .putInt(cellId)
        .put((byte) subframe);
  }

  public static Link readFrom(ByteBuffer in) {
    return new Link(Bandwidth.ofPrb(in.get()), Modulation.ofBits(in.get()), in.getInt(), in.get());
  }

  /** Of port 0. */
  public PilotPattern pilots() {
    return pilots(0);
  }

  /**
   * Port 1 has the same pilot values as port 0, three subcarriers further on. Ports 2 and 3 have
   * the subcarriers of those two, in two rows of their own.
   */
  public PilotPattern pilots(int port) {
    return new PilotPattern(bandwidth, (cellId + 3 * port) % PilotPattern.SPACING, prefix);
  }
}
