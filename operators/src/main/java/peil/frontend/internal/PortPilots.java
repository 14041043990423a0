package peil.frontend.internal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.ofdm.internal.ReferenceSignals;

/**
 * One port's pilots as an estimator takes them, at unit power.
 *
 * @param level what the estimate is to be multiplied by, to be at the scale of the observation
 */
public record PortPilots(Pilots pilots, float level) {
  private static final float SILENCE = 1e-6f;

  /** By port. Port 0 sets an observation's scale, and shares its grid with it. */
  public static List<PortPilots> of(Observation observed) {
    Link link = observed.link();
    PortPilots first = new PortPilots(new Pilots(link.pilots(), observed.pilots()), 1);
    if (link.ports() == 1) {
      return List.of(first);
    }
    return Stream.concat(
            Stream.of(first),
            IntStream.range(1, link.ports()).mapToObj(port -> of(link, observed.received(), port)))
        .toList();
  }

  /** One port's, in a new grid. */
  public static PortPilots of(Link link, Grid received, int port) {
    Grid pilots = leastSquares(link, received, port);
    float level = (float) Math.sqrt(pilots.power());
    pilots.scale(1 / Math.max(level, SILENCE));
    return new PortPilots(new Pilots(link.pilots(port), pilots), level);
  }

  /** Takes an estimate from these pilots to the scale of the observation. */
  public void rescale(Grid channel) {
    if (level != 1) {
      channel.scale(level);
    }
  }

  /** Least squares at one port's pilots, in a new grid. Ports 2 and 3 have two rows. */
  public static Grid leastSquares(Link link, Grid received, int port) {
    PilotPattern pattern = link.pilots(port);
    Grid pilots = new Grid(ReferenceSignals.rows(port), pattern.perRow());
    ComplexVector sent = new ComplexVector(pattern.perRow());
    for (int row = 0; row < pilots.rows(); row++) {
      int symbol = ReferenceSignals.symbol(link.prefix(), port, row);
      ComplexVector from = received.row(symbol);
      for (int m = 0, k = pattern.subcarrier(row, 0);
          m < sent.length();
          m++, k += PilotPattern.SPACING) {
        pilots.row(row).set(m, from.re()[k], from.im()[k]);
      }
      ReferenceSignals.fill(link, symbol, sent);
      pilots.row(row).multiplyConjugate(sent);
    }
    return pilots;
  }
}
