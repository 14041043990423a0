package peil.frontend;

import peil.frontend.internal.PortPilots;
import peil.ofdm.Grid;
import peil.ofdm.Link;

/**
 * What the front end sees of one frame, scaled so that the pilots have unit mean power. The front
 * end reuses the grids: they hold until its next frame of the same bandwidth.
 *
 * @param received Ỹ: the frame's symbols by subcarrier, with {@code cfoHz} removed
 * @param pilots the least-squares channel at the pilots, four rows
 * @param gain what the samples were multiplied by
 */
public record Observation(Link link, Grid received, Grid pilots, double cfoHz, double gain) {
  /** Least squares at the pilots of port 1, in a new grid and at the scale of the rest. */
  public Grid secondPilots() {
    return PortPilots.leastSquares(link, received, 1);
  }
}
