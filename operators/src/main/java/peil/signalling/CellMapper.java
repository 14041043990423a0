package peil.signalling;

import java.util.List;
import java.util.function.IntPredicate;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Layout;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.PilotPattern;
import peil.ofdm.ResourceMapper;

/** Fills the grids of a link that is not plain: two ports, or sync signals and a PBCH, or both. */
public final class CellMapper {
  private static final float HALF_POWER = (float) Math.sqrt(0.5);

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
    Layout layout = Layout.of(link);
    Grid first = ports.get(0);
    ResourceMapper.map(link, symbols, first);
    Grid pilots = link.pilots().newGrid();
    link.pilots().gather(first, pilots);
    byte[] broadcast =
        link.broadcasts()
            ? Pbch.encode(new Mib(link.bandwidth(), link.ports(), frameNumber), link.cellId())
            : new byte[0];
    for (int symbol = 0, next = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector row = first.row(symbol);
      for (int k = 0; k < row.length(); k++) {
        Layout.Use use = layout.use(symbol, k);
        if (use == Layout.Use.BROADCAST) {
          row.set(k, Modulation.QPSK.re(broadcast[next]), Modulation.QPSK.im(broadcast[next++]));
        } else if (use == Layout.Use.RESERVED
            || (use == Layout.Use.DATA && !occupied.test(k / 12))) {
          row.set(k, 0, 0);
        }
      }
      if (link.ports() == 2) {
        secondPort(link, symbol, pilots, row, ports.get(1).row(symbol));
      }
    }
    if (link.load() != Load.FULL && link.subframe() % 5 == 0) {
      int lowest = (first.columns() - SyncSignals.LENGTH) / 2;
      SyncSignals.primary(link.cellId() % SyncSignals.SECTORS)
          .copyTo(0, first.row(Layout.PRIMARY_SYNC_SYMBOL), lowest, SyncSignals.LENGTH);
      System.arraycopy(
          SyncSignals.secondary(link.cellId(), link.subframe() == 5),
          0,
          first.row(Layout.SECONDARY_SYNC_SYMBOL).re(),
          lowest,
          SyncSignals.LENGTH);
    }
  }

  /** Port 0 sends x₀, x₁ and port 1 sends −x₁*, x₀*, each at half the power. */
  private static void secondPort(
      Link link, int symbol, Grid pilots, ComplexVector first, ComplexVector second) {
    second.clear();
    int[] coded = Layout.of(link).coded(symbol);
    for (int k : coded) {
      first.set(k, HALF_POWER * first.re()[k], HALF_POWER * first.im()[k]);
    }
    for (int i = 0; i < coded.length; i += 2) {
      second.set(coded[i], -first.re()[coded[i + 1]], first.im()[coded[i + 1]]);
      second.set(coded[i + 1], first.re()[coded[i]], -first.im()[coded[i]]);
    }
    int row = PilotPattern.rowOf(symbol);
    for (int m = 0; row >= 0 && m < pilots.columns(); m++) {
      second.set(
          link.pilots(1).subcarrier(row, m), pilots.row(row).re()[m], pilots.row(row).im()[m]);
    }
  }
}
