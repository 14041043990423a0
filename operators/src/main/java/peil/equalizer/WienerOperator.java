package peil.equalizer;

import peil.estimator.DelayGrid;
import peil.estimator.TimeModes;
import peil.estimator.WienerParameters;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * The fixed operator of {@code peil-wiener}. The channel is a sum over time modes and delays, with
 * coefficients c, and the pilots are p = A·c + noise. It solves
 *
 * <pre>(AᴴA + diag(σ²/variance))·c = Aᴴp</pre>
 *
 * by a fixed number of conjugate-gradient steps, with the diagonal as the preconditioner. The
 * network is trained through these very steps. Not thread-safe.
 */
public final class WienerOperator {
  public static final int STEPS = 8;

  /** Added to each divisor, for a frame that is solved before the last step. */
  public static final float TINY = 1e-12f;

  private static final int MODES = TimeModes.COUNT;
  private static final int ROWS = PilotPattern.ROWS;

  private final Kernels kernels = Kernels.best();
  private final DelayGrid grid;
  private final float[] toRows = new float[ROWS * MODES];
  private final float[] toModes = new float[MODES * ROWS];
  private final float[] inverseDiagonal;
  private final ComplexVector solution;
  private final ComplexVector residual;
  private final ComplexVector direction;
  private final ComplexVector image;
  private final ComplexVector rows;
  private final ComplexVector spare;
  private final ComplexVector cosines;
  private final ComplexVector sines;
  private final Grid wideModes;
  private final float[] weights = new float[MODES];

  public WienerOperator(Bandwidth bandwidth) {
    grid = DelayGrid.of(bandwidth);
    inverseDiagonal = new float[MODES * grid.size()];
    solution = new ComplexVector(inverseDiagonal.length);
    residual = solution.copy();
    direction = solution.copy();
    image = solution.copy();
    rows = solution.copy();
    spare = solution.copy();
    cosines = new ComplexVector(MODES * bandwidth.subcarriers() / 2);
    sines = cosines.copy();
    wideModes = new Grid(MODES, bandwidth.subcarriers());
  }

  /** Writes the channel at every element. */
  public void solve(PilotPattern pattern, WienerParameters parameters, Grid channel) {
    for (int row = 0; row < ROWS; row++) {
      for (int mode = 0; mode < MODES; mode++) {
        toRows[row * MODES + mode] =
            TimeModes.at(parameters.spread(), PilotPattern.symbol(row), mode);
        toModes[mode * ROWS + row] = toRows[row * MODES + mode];
      }
    }
    conjugateGradients(grid.twist(pattern), parameters.spectrum(), parameters.ridge());
    synthesise();
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int mode = 0; mode < MODES; mode++) {
        weights[mode] = TimeModes.at(parameters.spread(), symbol, mode);
      }
      wideModes.combine(weights, channel.row(symbol));
    }
  }

  private void conjugateGradients(ComplexVector twist, ComplexVector spectrum, float[] ridge) {
    for (int i = 0; i < ridge.length; i++) {
      inverseDiagonal[i] = 1 / (1 + ridge[i]);
    }
    kernels.multiply(toModes, spectrum, residual, MODES, ROWS, grid.size());
    solution.clear();
    direction.clear();
    float before = 1;
    for (int step = 0; step < STEPS; step++) {
      spare.setScaled(residual, inverseDiagonal);
      float now = kernels.dot(residual, spare);
      direction.scale(now / (before + TINY));
      direction.addScaled(spare, 1);
      applyMatrix(twist, ridge);
      float length = now / (kernels.dot(direction, image) + TINY);
      solution.addScaled(direction, length);
      residual.addScaled(image, -length);
      before = now;
    }
  }

  /** From {@link #direction} to {@link #image}. */
  private void applyMatrix(ComplexVector twist, float[] ridge) {
    int size = grid.size();
    kernels.multiply(toRows, direction, rows, ROWS, MODES, size);
    rows.multiply(twist);
    kernels.multiply(rows, grid.gram(), spare, ROWS, size, size);
    spare.multiplyConjugate(twist);
    kernels.multiply(toModes, spare, image, MODES, ROWS, size);
    spare.setScaled(direction, ridge);
    image.addScaled(spare, 1);
  }

  /** From delays to subcarriers. Those at ±f share a cosine and a sine. */
  private void synthesise() {
    int half = wideModes.columns() / 2;
    kernels.multiply(solution, grid.upperHalf().re(), cosines, MODES, grid.size(), half);
    kernels.multiply(solution, grid.upperHalf().im(), sines, MODES, grid.size(), half);
    for (int mode = 0, i = 0; mode < MODES; mode++) {
      ComplexVector wide = wideModes.row(mode);
      for (int k = 0; k < half; k++, i++) {
        wide.set(half + k, cosines.re()[i] - sines.im()[i], cosines.im()[i] + sines.re()[i]);
        wide.set(half - 1 - k, cosines.re()[i] + sines.im()[i], cosines.im()[i] - sines.re()[i]);
      }
    }
  }
}
