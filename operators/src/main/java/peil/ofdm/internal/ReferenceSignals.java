package peil.ofdm.internal;

import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/**
 * The values of the cell-specific reference signals (TS 36.211 6.10.1.1), which all ports share.
 */
public final class ReferenceSignals {
  private static final int MAX_PRB = 110;
  private static final float[] LEVELS = {(float) Math.sqrt(0.5), (float) -Math.sqrt(0.5)};

  private ReferenceSignals() {}

  /** How many symbols of a frame hold a port's. */
  public static int rows(int port) {
    return port < 2 ? PilotPattern.ROWS : 2;
  }

  /** The symbol that is one of those rows. */
  public static int symbol(CyclicPrefix prefix, int port, int row) {
    return port < 2 ? prefix.pilotSymbol(row) : row * prefix.symbolsPerSlot() + 1;
  }

  /** Writes those of one symbol of a frame. */
  public static void fill(Link link, int symbol, ComplexVector values) {
    int perSlot = link.prefix().symbolsPerSlot();
    fill(
        link.cellId(),
        2 * link.subframe() + symbol / perSlot,
        symbol % perSlot,
        link.prefix(),
        values);
  }

  /** Writes those of symbol {@code l} of a slot, two for each resource block. */
  public static void fill(int cellId, int slot, int l, CyclicPrefix prefix, ComplexVector values) {
    GoldRegisters c =
        new GoldRegisters(
            1024 * (7 * (slot + 1) + l + 1) * (2 * cellId + 1)
                + 2 * cellId
                + (prefix == CyclicPrefix.NORMAL ? 1 : 0));
    c.skip(2 * MAX_PRB - values.length());
    for (int m = 0, bits = 0; m < values.length(); m++, bits >>= 2) {
      bits = m % 8 == 0 ? c.next(16) : bits;
      values.set(m, LEVELS[bits & 1], LEVELS[bits >> 1 & 1]);
    }
  }
}
