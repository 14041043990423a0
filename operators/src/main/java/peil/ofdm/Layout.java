package peil.ofdm;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import peil.ofdm.internal.ElementLayout;

/**
 * What each element of a frame is for (TS 36.211 6.6.4, 6.10.1.2 and 6.11). Offsets count the
 * elements that are not pilots of port 0, as a frame's symbols do. Callers must not change the
 * arrays.
 */
public final class Layout {
  /** The subcarriers around DC that the sync signals and the PBCH take. */
  public static final int CENTRE = ElementLayout.CENTRE;

  /** In an FDD cell with the normal prefix, as is the next. */
  public static final int SECONDARY_SYNC_SYMBOL = 5;

  public static final int PRIMARY_SYNC_SYMBOL = 6;

  /** What an element carries. */
  public enum Use {
    PILOT,
    /**
     * The other ports' pilots, the sync signals, and what is kept free around them and in the PBCH.
     */
    RESERVED,
    BROADCAST,
    DATA
  }

  private static final Map<ElementLayout, Layout> LAYOUTS = new ConcurrentHashMap<>();

  private final ElementLayout layout;
  private final int[][] coded;

  private Layout(ElementLayout layout) {
    this.layout = layout;
    coded = new int[layout.symbols()][];
    Arrays.setAll(
        coded,
        symbol ->
            IntStream.range(0, layout.subcarriers())
                .filter(k -> !layout.isFixed(symbol, k))
                .toArray());
  }

  public static Layout of(Link link) {
    return LAYOUTS.computeIfAbsent(ElementLayout.of(link), Layout::new);
  }

  public Use use(int symbol, int subcarrier) {
    return switch (layout.role(symbol, subcarrier)) {
      case PILOT -> layout.offset(symbol, subcarrier) < 0 ? Use.PILOT : Use.RESERVED;
      case RESERVED, SYNC -> Use.RESERVED;
      case BROADCAST -> Use.BROADCAST;
      case SHARED -> Use.DATA;
    };
  }

  /** The offsets of the elements that may carry data. */
  public int[] data() {
    return layout.shared();
  }

  /** The offsets of the PBCH's 240 elements, in its order; none if the frame has no PBCH. */
  public int[] broadcast() {
    return layout.broadcast();
  }

  /** A symbol's subcarriers that carry data or the PBCH. Two ports code them in pairs. */
  public int[] coded(int symbol) {
    return coded[symbol];
  }
}
