package peil.estimator;

import java.util.Arrays;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * The pilot comb: every third subcarrier, chosen so that all the pilots lie on it: the axis along
 * which the Gaussian network convolves. It runs a little past each edge of the band, so that the
 * prior can correct the kernel there.
 */
public record Comb(PilotPattern pilots) {
  /** The input at a tooth: the real parts of the four pilot rows, then the imaginary parts. */
  public static final int CHANNELS = 2 * PilotPattern.ROWS;

  private static final int SPACING = 3;
  private static final int MARGIN = 2;

  public int teeth() {
    return pilots.bandwidth().subcarriers() / SPACING + 2 * MARGIN;
  }

  /** The subcarrier of a tooth; outside the band for the outermost ones. */
  public int subcarrier(int tooth) {
    return SPACING * (tooth - MARGIN) + pilots.shift() % SPACING;
  }

  /** The tooth on which pilot {@code m} of a row lies. */
  public int tooth(int row, int m) {
    return pilots.subcarrier(row, m) / SPACING + MARGIN;
  }

  /** Writes the network's input, [teeth, CHANNELS]: the pilots, and zeros between them. */
  public void spread(Grid leastSquares, float[] input, int first) {
    Arrays.fill(input, first, first + teeth() * CHANNELS, 0);
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      ComplexVector values = leastSquares.row(row);
      for (int m = 0, at = first + tooth(row, 0) * CHANNELS + row;
          m < values.length();
          m++, at += 2 * CHANNELS) {
        input[at] = values.re()[m];
        input[at + PilotPattern.ROWS] = values.im()[m];
      }
    }
  }
}
