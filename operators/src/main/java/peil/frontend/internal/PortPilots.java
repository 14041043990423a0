package peil.frontend.internal;

import java.util.List;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.ofdm.PilotSequence;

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
    Grid second = observed.secondPilots();
    float level = (float) Math.sqrt(second.power());
    second.scale(1 / Math.max(level, SILENCE));
    return List.of(first, new PortPilots(new Pilots(link.pilots(1), second), level));
  }

  /** Takes an estimate from these pilots to the scale of the observation. */
  public void rescale(Grid channel) {
    if (level != 1) {
      channel.scale(level);
    }
  }

  /** Least squares at one port's pilots, in a new grid. */
  public static Grid leastSquares(Link link, Grid received, int port) {
    Grid pilots = link.pilots(port).newGrid();
    Grid sent = link.pilots(port).newGrid();
    link.pilots(port).gather(received, pilots);
    PilotSequence.fill(link, sent);
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      pilots.row(row).multiplyConjugate(sent.row(row));
    }
    return pilots;
  }
}
