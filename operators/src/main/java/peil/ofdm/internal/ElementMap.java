package peil.ofdm.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.PilotPattern;

/**
 * What each element of one subframe carries. A link states part of it; the rest is {@link
 * Element.Unknown} until the signal or the sent symbols tell more. Immutable.
 */
public final class ElementMap {
  /** The centre may begin in the middle of a resource block, so contents go by half blocks. */
  private static final int GROUP = ElementLayout.BLOCK / 2;

  private final ElementLayout layout;
  private final int cellId;
  private final int subframe;
  private final boolean syncKnown;

  /**
   * By symbol and group, what the elements between the fixed ones carry. Symbols may share a row.
   */
  private final Element[][] groups;

  /**
   * A run of subcarriers whose elements, but for the {@link #forEachKnown known} ones, carry alike.
   */
  public record Span(int first, int end, Element content) {}

  /** Takes the value that one port sends on an element, while the others are silent. */
  public interface KnownVisitor {
    void visit(int symbol, int subcarrier, int port, float re, float im);
  }

  /** What a resource block carries in one symbol. */
  public interface Allocation {
    Element at(int symbol, int block);
  }

  private ElementMap(
      ElementLayout layout, int cellId, int subframe, boolean syncKnown, Element[][] groups) {
    this.layout = layout;
    this.cellId = cellId;
    this.subframe = subframe;
    this.syncKnown = syncKnown;
    this.groups = groups;
  }

  /** What a link states. */
  public static ElementMap of(Link link) {
    return of(
        ElementLayout.of(link),
        link.cellId(),
        link.subframe(),
        link.load() == Load.UNKNOWN ? Element.UNKNOWN : Element.Data.of(link.modulation()));
  }

  /**
   * With every shared element alike. Where those are unknown, so are the sync signals: the standard
   * leaves their port and power to the cell.
   */
  public static ElementMap of(ElementLayout layout, int cellId, int subframe, Element shared) {
    boolean syncKnown = !shared.equals(Element.UNKNOWN);
    Element[] row = new Element[layout.subcarriers() / GROUP];
    Arrays.fill(row, shared);
    Element[][] groups = new Element[layout.symbols()][];
    Arrays.fill(groups, row);
    return new ElementMap(layout, cellId, subframe, syncKnown, groups)
        .withCentre(ElementLayout.Role.SYNC, syncKnown ? Element.EMPTY : Element.UNKNOWN)
        .withBroadcast(Element.Data.of(Modulation.QPSK));
  }

  /** With the PBCH described anew. */
  public ElementMap withBroadcast(Element content) {
    return withCentre(ElementLayout.Role.BROADCAST, content);
  }

  private ElementMap withCentre(ElementLayout.Role region, Element content) {
    Element[][] next = groups.clone();
    int first = (layout.subcarriers() - ElementLayout.CENTRE) / 2;
    for (int symbol = 0; symbol < next.length; symbol++) {
      if (layout.region(symbol, first) == region) {
        next[symbol] = next[symbol].clone();
        Arrays.fill(next[symbol], first / GROUP, (first + ElementLayout.CENTRE) / GROUP, content);
      }
    }
    return new ElementMap(layout, cellId, subframe, syncKnown, next);
  }

  /** With the shared elements described anew. */
  public ElementMap with(Allocation allocation) {
    Element[][] next = new Element[groups.length][];
    for (int symbol = 0; symbol < next.length; symbol++) {
      next[symbol] = groups[symbol].clone();
      for (int group = 0; group < next[symbol].length; group += 2) {
        Element content = allocation.at(symbol, group / 2);
        for (int half = group; half < group + 2; half++) {
          if (layout.region(symbol, half * GROUP) == ElementLayout.Role.SHARED) {
            next[symbol][half] = content;
          }
        }
      }
    }
    return new ElementMap(layout, cellId, subframe, syncKnown, next);
  }

  public ElementLayout layout() {
    return layout;
  }

  public Element at(int symbol, int subcarrier) {
    return switch (layout.role(symbol, subcarrier)) {
      case PILOT -> new Element.Pilot(layout.pilotPort(symbol, subcarrier));
      case RESERVED -> Element.EMPTY;
      case SYNC -> {
        if (!syncKnown) {
          yield Element.UNKNOWN;
        }
        ComplexVector values = sync(symbol);
        int i = layout.syncIndex(subcarrier);
        yield new Element.Known(values.re()[i], values.im()[i]);
      }
      case BROADCAST, SHARED -> groups[symbol][subcarrier / GROUP];
    };
  }

  /** As {@link #at}, but null for all that is no data. */
  public Element.@Nullable Data data(int symbol, int subcarrier) {
    ElementLayout.Role role = layout.role(symbol, subcarrier);
    return (role == ElementLayout.Role.SHARED || role == ElementLayout.Role.BROADCAST)
            && groups[symbol][subcarrier / GROUP] instanceof Element.Data data
        ? data
        : null;
  }

  /** A symbol's spans, lowest first. They cover all its subcarriers. */
  public List<Span> spans(int symbol) {
    Element[] row = groups[symbol];
    List<Span> spans = new ArrayList<>(1);
    for (int first = 0, end = 1; end <= row.length; end++) {
      if (end == row.length || !Objects.equals(row[end], row[first])) {
        spans.add(new Span(first * GROUP, end * GROUP, row[first]));
        first = end;
      }
    }
    return spans;
  }

  /** Whether any span's content passes a test. */
  public boolean any(Predicate<Element> test) {
    for (int symbol = 0; symbol < groups.length; symbol++) {
      if (symbol == 0 || groups[symbol] != groups[symbol - 1]) {
        for (Element content : groups[symbol]) {
          if (test.test(content)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The offsets of the shared elements that carry data. Callers must not change the array. */
  public int[] sharedData() {
    if (!any(content -> !(content instanceof Element.Data))) {
      return layout.shared();
    }
    int[] offsets = new int[layout.shared().length];
    int count = 0;
    for (int symbol = 0; symbol < groups.length; symbol++) {
      for (int k = 0; k < layout.subcarriers(); k++) {
        if (layout.role(symbol, k) == ElementLayout.Role.SHARED && data(symbol, k) != null) {
          offsets[count++] = layout.offset(symbol, k);
        }
      }
    }
    return Arrays.copyOf(offsets, count);
  }

  /** Visits the pilots and the known values, and the reserved elements as zeros of port 0. */
  public void forEachKnown(KnownVisitor visitor) {
    ElementLayout.Format format = layout.format();
    int perSlot = format.prefix().symbolsPerSlot();
    ComplexVector pilots = new ComplexVector(layout.subcarriers() / PilotPattern.SPACING);
    for (int symbol = 0; symbol < groups.length; symbol++) {
      if (layout.hasPilots(symbol)) {
        ReferenceSignals.fill(
            cellId, 2 * subframe + symbol / perSlot, symbol % perSlot, format.prefix(), pilots);
      }
      ComplexVector sync =
          syncKnown && layout.region(symbol, layout.subcarriers() / 2) == ElementLayout.Role.SYNC
              ? sync(symbol)
              : null;
      for (int k : layout.fixed(symbol)) {
        ElementLayout.Role role = layout.role(symbol, k);
        if (role == ElementLayout.Role.PILOT) {
          int m = k / PilotPattern.SPACING;
          visitor.visit(symbol, k, layout.pilotPort(symbol, k), pilots.re()[m], pilots.im()[m]);
        } else if (role == ElementLayout.Role.RESERVED) {
          visitor.visit(symbol, k, 0, 0, 0);
        } else if (sync != null) {
          visitor.visit(
              symbol, k, 0, sync.re()[layout.syncIndex(k)], sync.im()[layout.syncIndex(k)]);
        }
      }
    }
  }

  /** The primary signal ends the first slot, and the secondary one comes just before. */
  private ComplexVector sync(int symbol) {
    return symbol == layout.format().prefix().symbolsPerSlot() - 1
        ? SyncSequences.primary(cellId % SyncSequences.SECTORS)
        : SyncSequences.secondary(cellId, subframe == 5);
  }
}
