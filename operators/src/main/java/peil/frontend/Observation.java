package peil.frontend;

import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.ofdm.PilotSequence;

/**
 * What the front end sees of one frame, scaled so that the pilots have unit mean power. The front
 * end reuses the grids: they hold until its next frame of the same bandwidth.
 *
 * @param received Ỹ: 14 symbols by subcarrier, with {@code cfoHz} removed
 * @param pilots the least-squares channel at the pilots, four rows
 * @param gain what the samples were multiplied by
 */
public record Observation(Link link, Grid received, Grid pilots, double cfoHz, double gain) {
  /** Least squares at the pilots of port 1, in a new grid and at the scale of the rest. */
  public Grid secondPilots() {
    Grid second = link.pilots(1).newGrid();
    Grid sent = link.pilots(1).newGrid();
    link.pilots(1).gather(received, second);
    PilotSequence.fill(link, sent);
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      second.row(row).multiplyConjugate(sent.row(row));
    }
    return second;
  }
}
