package peil.signalling;

import java.util.List;
import java.util.function.IntPredicate;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementLayout;
import peil.ofdm.internal.ElementMap;
import peil.ofdm.internal.GridMapper;

/** Fills the grids of a link that is not {@link Link#plain plain}. */
public final class CellMapper {
  private CellMapper() {}

  /**
   * Maps one frame.
   *
   * @param symbols as for a plain link; those that fall on no data element are not sent
   * @param occupied whether a resource block carries its data, or stays empty
   * @param ports one grid for each
   */
  public static void map(
      Link link, byte[] symbols, int frameNumber, IntPredicate occupied, List<Grid> ports) {
    ElementLayout layout = ElementLayout.of(link);
    byte[] all = symbols.clone();
    if (link.broadcasts()) {
      byte[] broadcast =
          Pbch.encode(
              new Mib(link.bandwidth(), link.ports(), frameNumber), link.cellId(), link.prefix());
      for (int i = 0; i < broadcast.length; i++) {
        all[layout.broadcast()[i]] = broadcast[i];
      }
    }
    Element data = Element.Data.of(link.modulation());
    GridMapper.map(
        ElementMap.of(layout, link.cellId(), link.subframe(), data)
            .with((symbol, block) -> occupied.test(block) ? data : Element.EMPTY),
        all,
        ports);
  }
}
