package peil.ofdm.internal;

import java.util.Arrays;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.PilotPattern;

/** The pilots, sync signals and reserved elements of one subframe of one cell. Immutable. */
public final class KnownValues {
  private final ElementLayout layout;
  private final boolean syncKnown;

  /** By symbol, for each of its {@link ElementLayout#fixed} subcarriers. */
  private final ComplexVector[] values;

  /** Takes the value that one port sends on an element, while the others are silent. */
  public interface Visitor {
    void visit(int symbol, int subcarrier, int port, float re, float im);
  }

  KnownValues(ElementLayout layout, int cellId, int subframe, boolean syncKnown) {
    this.layout = layout;
    this.syncKnown = syncKnown;
    values = new ComplexVector[layout.symbols()];
    Arrays.setAll(values, symbol -> ofSymbol(cellId, subframe, symbol));
  }

  private ComplexVector ofSymbol(int cellId, int subframe, int symbol) {
    CyclicPrefix prefix = layout.format().prefix();
    int perSlot = prefix.symbolsPerSlot();
    int[] fixed = layout.fixed(symbol);
    ComplexVector found = new ComplexVector(fixed.length);
    if (layout.hasPilots(symbol)) {
      ComplexVector pilots = new ComplexVector(layout.subcarriers() / PilotPattern.SPACING);
      ReferenceSignals.fill(
          cellId, 2 * subframe + symbol / perSlot, symbol % perSlot, prefix, pilots);
      for (int i = 0; i < fixed.length; i++) {
        if (layout.role(symbol, fixed[i]) == ElementLayout.Role.PILOT) {
          int m = fixed[i] / PilotPattern.SPACING;
          found.set(i, pilots.re()[m], pilots.im()[m]);
        }
      }
    } else if (syncKnown
        && layout.region(symbol, layout.subcarriers() / 2) == ElementLayout.Role.SYNC) {
      ComplexVector sync =
          symbol == layout.format().primary()
              ? SyncSequences.primary(cellId % SyncSequences.SECTORS)
              : SyncSequences.secondary(cellId, subframe == 5);
      sync.copyTo(0, found, (fixed.length - sync.length()) / 2, sync.length());
    }
    return found;
  }

  /** What an element that is {@link ElementLayout#isFixed fixed} carries. */
  Element at(int symbol, int subcarrier) {
    int i = Arrays.binarySearch(layout.fixed(symbol), subcarrier);
    return switch (layout.role(symbol, subcarrier)) {
      case PILOT -> new Element.Pilot(layout.fixedPorts(symbol)[i]);
      case SYNC ->
          syncKnown
              ? new Element.Known(values[symbol].re()[i], values[symbol].im()[i])
              : Element.UNKNOWN;
      default -> Element.EMPTY;
    };
  }

  /** Visits the pilots and the known values, and the reserved elements as zeros of port 0. */
  public void forEach(Visitor visitor) {
    for (int symbol = 0; symbol < values.length; symbol++) {
      int[] fixed = layout.fixed(symbol);
      int[] ports = layout.fixedPorts(symbol);
      for (int i = 0; i < fixed.length; i++) {
        if (syncKnown || layout.role(symbol, fixed[i]) != ElementLayout.Role.SYNC) {
          visitor.visit(symbol, fixed[i], ports[i], values[symbol].re()[i], values[symbol].im()[i]);
        }
      }
    }
  }
}
