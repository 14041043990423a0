package peil.ofdm;

/** Places a frame's data symbols and pilots on its grid. */
public final class ResourceMapper {
  private ResourceMapper() {}

  /** Fills {@code frame} from one byte for each data element. */
  public static void map(Link link, byte[] symbols, Grid frame) {
    PilotPattern pattern = link.pilots();
    Grid pilots = pattern.newGrid();
    PilotSequence.fill(link, pilots);
    Modulation modulation = link.modulation();
    int next = 0;
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector elements = frame.row(symbol);
      int row = PilotPattern.rowOf(symbol);
      int nextPilot = row < 0 ? -1 : pattern.subcarrier(row, 0);
      for (int k = 0; k < elements.length(); k++) {
        if (k == nextPilot) {
          int m = k / PilotPattern.SPACING;
          elements.set(k, pilots.row(row).re()[m], pilots.row(row).im()[m]);
          nextPilot += PilotPattern.SPACING;
        } else {
          byte data = symbols[next++];
          elements.set(k, modulation.re(data), modulation.im(data));
        }
      }
    }
  }
}
