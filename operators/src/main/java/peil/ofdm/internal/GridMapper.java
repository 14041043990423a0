package peil.ofdm.internal;

import java.util.ArrayList;
import java.util.List;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/** Makes what each port sends, from a map and the symbols of its data elements. */
public final class GridMapper {
  private GridMapper() {}

  /**
   * Fills one grid for each port. Unknown elements stay empty.
   *
   * @param symbols one for each offset
   */
  public static void map(ElementMap elements, byte[] symbols, List<Grid> ports) {
    ElementLayout layout = elements.layout();
    for (int symbol = 0; symbol < layout.symbols(); symbol++) {
      List<ComplexVector> rows = new ArrayList<>();
      for (Grid port : ports) {
        port.row(symbol).clear();
        rows.add(port.row(symbol));
      }
      for (int k = 0; k < layout.subcarriers(); k++) {
        Element.Data data = elements.data(symbol, k);
        if (data != null) {
          byte sent = symbols[layout.offset(symbol, k)];
          rows.get(0)
              .set(
                  k,
                  data.amplitude() * data.modulation().re(sent),
                  data.amplitude() * data.modulation().im(sent));
        }
      }
      for (DiversityPair pair : layout.pairs(symbol)) {
        pair.precode(rows, pair.first(), pair.second());
      }
    }
    elements
        .known()
        .forEach((symbol, k, port, re, im) -> ports.get(port).row(symbol).set(k, re, im));
  }
}
