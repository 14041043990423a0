package peil.cell;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import peil.equalizer.internal.CombinedPair;
import peil.frontend.Observation;
import peil.frontend.internal.PortPilots;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.PilotPattern;
import peil.ofdm.internal.DiversityPair;
import peil.ofdm.internal.ElementLayout;

/**
 * The soft bits of a PBCH, with a weighted mean of the pilots around each element as its channel.
 */
final class BroadcastBits {
  /** Subcarriers to each side. */
  private static final int REACH = 20;

  /** By how near a row of pilots lies to the PBCH. */
  private static final float[] FOUR_ROWS = {0.3f, 0.8f, 1, 1};

  private static final float[] TWO_ROWS = {0.4f, 1};

  /** By distance, plus {@link #REACH}: a triangle that turns with the paths' delay. */
  private static final ComplexVector WEIGHTS = weights();

  private BroadcastBits() {}

  private static ComplexVector weights() {
    ComplexVector weights = new ComplexVector(2 * REACH);
    for (int distance = -REACH; distance < REACH; distance++) {
      weights.setPolar(
          distance + REACH,
          REACH - Math.abs(distance),
          2 * Math.PI * distance * Bandwidth.SUBCARRIER_SPACING_HZ * SubframeReader.DELAY_SECONDS);
    }
    return weights;
  }

  /** For a subframe 0 from so many ports, whatever its link says. */
  static float[] of(Observation observed, int ports) {
    Link seen = observed.link();
    Link link =
        new Link(seen.bandwidth(), seen.modulation(), seen.cellId(), 0, ports, Load.UNKNOWN)
            .with(seen.prefix(), seen.duplex());
    ElementLayout layout = ElementLayout.of(link);
    int first = (layout.subcarriers() - ElementLayout.CENTRE) / 2;
    List<ComplexVector> channels =
        IntStream.range(0, ports)
            .mapToObj(port -> channel(link, observed.received(), port, first))
            .toList();
    FloatBuffer bits = FloatBuffer.allocate(2 * layout.broadcast().length);
    CombinedPair both = new CombinedPair();
    for (int symbol = 0; symbol < layout.symbols(); symbol++) {
      ComplexVector y = observed.received().row(symbol);
      for (int k = first; k < first + ElementLayout.CENTRE; k++) {
        DiversityPair pair = layout.pair(symbol, k);
        if (layout.role(symbol, k) != ElementLayout.Role.BROADCAST) {
          continue;
        }
        if (pair == null) {
          ComplexVector h = channels.get(0);
          bits.put(y.re()[k] * h.re()[k] + y.im()[k] * h.im()[k])
              .put(y.im()[k] * h.re()[k] - y.re()[k] * h.im()[k]);
        } else if (k == pair.first()) {
          both.solve(y, channels.get(pair.port()), channels.get(pair.otherPort()), pair);
          bits.put(both.gain * both.firstRe)
              .put(both.gain * both.firstIm)
              .put(both.gain * both.secondRe)
              .put(both.gain * both.secondIm);
        }
      }
    }
    return bits.array();
  }

  private static ComplexVector channel(Link link, Grid received, int port, int first) {
    Grid pilots = PortPilots.leastSquares(link, received, port);
    float[] rows = pilots.rows() == FOUR_ROWS.length ? FOUR_ROWS : TWO_ROWS;
    PilotPattern pattern = link.pilots(port);
    ComplexVector channel = new ComplexVector(received.columns());
    for (int k = first; k < first + ElementLayout.CENTRE; k++) {
      float re = 0;
      float im = 0;
      float total = 0;
      for (int row = 0; row < rows.length; row++) {
        ComplexVector values = pilots.row(row);
        for (int m = Math.max(0, (k - REACH) / PilotPattern.SPACING); m < values.length(); m++) {
          int at = pattern.subcarrier(row, m) - k + REACH;
          if (at >= WEIGHTS.length()) {
            break;
          }
          if (at >= 0) {
            re +=
                rows[row] * (WEIGHTS.re()[at] * values.re()[m] - WEIGHTS.im()[at] * values.im()[m]);
            im +=
                rows[row] * (WEIGHTS.re()[at] * values.im()[m] + WEIGHTS.im()[at] * values.re()[m]);
            total += rows[row] * (REACH - Math.abs(at - REACH));
          }
        }
      }
      channel.set(k, re / total, im / total);
    }
    return channel;
  }
}
