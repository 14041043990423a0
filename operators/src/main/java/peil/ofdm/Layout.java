package peil.ofdm;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * What each element of a frame is for (TS 36.211 6.6.4, 6.10.1.2 and 6.11). Offsets count the
 * elements that are not pilots of port 0, as a frame's symbols do. Callers must not change the
 * arrays.
 */
public final class Layout {
  /** The subcarriers around DC that the sync signals and the PBCH take. */
  public static final int CENTRE = 72;

  public static final int SECONDARY_SYNC_SYMBOL = 5;
  public static final int PRIMARY_SYNC_SYMBOL = 6;
  private static final int FIRST_BROADCAST_SYMBOL = 7;
  private static final Map<Link, Layout> LAYOUTS = new ConcurrentHashMap<>();

  /** What an element carries. */
  public enum Use {
    PILOT,
    /** Port 1's pilots, the sync signals, and what is kept free around them and in the PBCH. */
    RESERVED,
    BROADCAST,
    DATA
  }

  private final Link link;
  private final int[] data;
  private final int[] broadcast;
  private final int[][] coded = new int[Bandwidth.SYMBOLS][];

  public static Layout of(Link link) {
    boolean sync = link.load() != Load.FULL && link.subframe() % 5 == 0;
    return LAYOUTS.computeIfAbsent(
        new Link(
            link.bandwidth(),
            Modulation.QPSK,
            link.cellId() % PilotPattern.SPACING,
            sync ? link.subframe() : 1,
            link.ports(),
            sync ? Load.SIGNALLED : Load.FULL),
        Layout::new);
  }

  private Layout(Link link) {
    this.link = link;
    int subcarriers = link.bandwidth().subcarriers();
    List<Use> uses =
        IntStream.range(0, Bandwidth.SYMBOLS * subcarriers)
            .mapToObj(i -> use(i / subcarriers, i % subcarriers))
            .filter(use -> use != Use.PILOT)
            .toList();
    data = IntStream.range(0, uses.size()).filter(i -> uses.get(i) == Use.DATA).toArray();
    broadcast = IntStream.range(0, uses.size()).filter(i -> uses.get(i) == Use.BROADCAST).toArray();
    Arrays.setAll(
        coded,
        symbol ->
            IntStream.range(0, subcarriers)
                .filter(k -> use(symbol, k) == Use.DATA || use(symbol, k) == Use.BROADCAST)
                .toArray());
  }

  public Use use(int symbol, int subcarrier) {
    if (link.pilots().isPilot(symbol, subcarrier)) {
      return Use.PILOT;
    }
    int fromCentre = subcarrier - (link.bandwidth().subcarriers() - CENTRE) / 2;
    if (link.load() != Load.FULL && fromCentre >= 0 && fromCentre < CENTRE) {
      if (symbol == SECONDARY_SYNC_SYMBOL || symbol == PRIMARY_SYNC_SYMBOL) {
        return Use.RESERVED;
      }
      int within = symbol - FIRST_BROADCAST_SYMBOL;
      if (link.subframe() == 0 && within >= 0 && within < 4) {
        // The PBCH leaves room for the pilots of four ports, however many there are.
        return within < 2 && subcarrier % 3 == link.cellId() % 3 ? Use.RESERVED : Use.BROADCAST;
      }
    }
    return link.ports() == 2 && link.pilots(1).isPilot(symbol, subcarrier)
        ? Use.RESERVED
        : Use.DATA;
  }

  /** The offsets of the elements that may carry data. */
  public int[] data() {
    return data;
  }

  /** The offsets of the PBCH's 240 elements, in its order; none if the frame has no PBCH. */
  public int[] broadcast() {
    return broadcast;
  }

  /** A symbol's subcarriers that carry data or the PBCH. Two ports code them in pairs. */
  public int[] coded(int symbol) {
    return coded[symbol];
  }
}
