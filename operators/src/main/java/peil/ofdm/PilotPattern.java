package peil.ofdm;

/**
 * Where the cell-specific reference signals of port 0 lie (TS 36.211 6.10.1.2): on every sixth
 * subcarrier of four symbols, here called rows.
 *
 * @param shift the cell id modulo 6
 */
public record PilotPattern(Bandwidth bandwidth, int shift, CyclicPrefix prefix) {
  public static final int ROWS = 4;
  public static final int SPACING = 6;

  public PilotPattern {
    if (shift < 0 || shift >= SPACING) {
      throw new IllegalArgumentException("pilot shift " + shift + " is outside 0 to 5");
    }
  }

  /** With the normal prefix, which is the only one that an estimator is given. */
  public PilotPattern(Bandwidth bandwidth, int shift) {
    this(bandwidth, shift, CyclicPrefix.NORMAL);
  }

  /** The OFDM symbol of a row under the normal prefix: 0, 4, 7 or 11. */
  public static int symbol(int row) {
    return 7 * (row / 2) + 4 * (row % 2);
  }

  /** The row in an OFDM symbol under the normal prefix, or −1 if it has no pilots. */
  public static int rowOf(int symbol) {
    return switch (symbol % 7) {
      case 0 -> 2 * (symbol / 7);
      case 4 -> 2 * (symbol / 7) + 1;
      default -> -1;
    };
  }

  public int perRow() {
    return 2 * bandwidth.prb();
  }

  /** The subcarrier of pilot {@code m} of a row. */
  public int subcarrier(int row, int m) {
    return SPACING * m + (3 * (row % 2) + shift) % SPACING;
  }

  /** Whether a resource element is a pilot. */
  public boolean isPilot(int symbol, int subcarrier) {
    int row = prefix.pilotRow(symbol);
    return row >= 0 && subcarrier % SPACING == subcarrier(row, 0);
  }

  /** A grid of zeros with one element for each pilot. */
  public Grid newGrid() {
    return new Grid(ROWS, perRow());
  }

  /** Copies the elements of a frame that lie at the pilots into {@code pilots}. */
  public void gather(Grid frame, Grid pilots) {
    for (int row = 0; row < ROWS; row++) {
      ComplexVector from = frame.row(prefix.pilotSymbol(row));
      ComplexVector to = pilots.row(row);
      for (int m = 0, k = subcarrier(row, 0); m < to.length(); m++, k += SPACING) {
        to.set(m, from.re()[k], from.im()[k]);
      }
    }
  }

  /** Copies the other elements into {@code data}, symbol by symbol, lowest subcarrier first. */
  public void gatherData(Grid frame, ComplexVector data) {
    int at = 0;
    int subcarriers = bandwidth.subcarriers();
    for (int symbol = 0; symbol < prefix.symbols(); symbol++) {
      ComplexVector from = frame.row(symbol);
      int row = prefix.pilotRow(symbol);
      if (row < 0) {
        from.copyTo(0, data, at, subcarriers);
        at += subcarriers;
        continue;
      }
      for (int k = 0, pilot = subcarrier(row, 0); k < subcarriers; k++) {
        if (k == pilot) {
          pilot += SPACING;
        } else {
          data.set(at++, from.re()[k], from.im()[k]);
        }
      }
    }
  }
}
