package peil.site.internal;

import java.util.Arrays;
import java.util.List;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.ElementLayout;

/**
 * Finds the likeliest coefficients c of several channels whose pilots lie in one grid y. It solves
 * (I + AᴴWA)·c = AᴴWy by conjugate gradients, from the coefficients that the channels hold.
 */
final class PilotSolver {
  /** The squared error, in posterior variances for each coefficient, at which the steps stop. */
  private static final float TOLERANCE = 0.002f;

  private PilotSolver() {}

  private static final class Unknown {
    final PilotChannel channel;
    final float[] preconditioner;
    final ComplexVector residual;
    final ComplexVector direction;
    final ComplexVector image;

    Unknown(PilotChannel channel, float[] precisions) {
      this.channel = channel;
      preconditioner = channel.posteriorVariances(precisions);
      residual = new ComplexVector(preconditioner.length);
      direction = residual.copy();
      image = residual.copy();
    }
  }

  /**
   * Takes up to so many steps. It spoils the workspace's grid.
   *
   * @param unexplained y − A·c for the coefficients as they are
   * @param precisions W, by element
   */
  static void solve(
      SiteWorkspace work,
      List<PilotChannel> channels,
      ComplexVector unexplained,
      float[] precisions,
      int steps) {
    List<Unknown> unknowns =
        channels.stream().map(channel -> new Unknown(channel, precisions)).toList();
    int size = 0;
    for (Unknown each : unknowns) {
      each.channel.adjoint(unexplained, precisions, each.residual);
      each.residual.addScaled(each.channel.coefficients, -1);
      size += each.preconditioner.length;
    }
    float before = Float.POSITIVE_INFINITY;
    for (int step = 0; step < steps; step++) {
      float now = 0;
      for (Unknown each : unknowns) {
        each.image.setScaled(each.residual, each.preconditioner);
        now += work.kernels.dot(each.residual, each.image);
        each.channel.clear(work.next);
      }
      if (!(now > TOLERANCE * size && Float.isFinite(now))) {
        return;
      }
      for (Unknown each : unknowns) {
        each.direction.setSum(each.image, now / before, each.direction);
        each.channel.forward(each.direction, 1, work.next);
      }
      float curvature = 0;
      for (Unknown each : unknowns) {
        each.channel.adjoint(work.next, precisions, each.image);
        each.image.addScaled(each.direction, 1);
        curvature += work.kernels.dot(each.direction, each.image);
      }
      if (!(curvature > 0 && Float.isFinite(curvature))) {
        return;
      }
      for (Unknown each : unknowns) {
        each.channel.coefficients.addScaled(each.direction, now / curvature);
        each.residual.addScaled(each.image, -now / curvature);
      }
      before = now;
    }
  }

  /**
   * Weighs a symbol's elements by the power in their resource block, there and in one more symbol.
   * Before any decision, that is the noise which data are to another cell's pilots.
   */
  static void weighByPower(
      SiteWorkspace work,
      ComplexVector grid,
      int symbol,
      int other,
      float least,
      float[] precisions) {
    int block = ElementLayout.BLOCK;
    for (int k = 0; k < work.bandwidth.subcarriers(); k += block) {
      int first = work.grid.place(symbol, k);
      int end = work.grid.place(symbol, k + block - 1) + 1;
      int shift = (other - symbol) * work.grid.stride;
      float energy = energy(grid, first, end);
      energy += shift == 0 ? energy : energy(grid, first + shift, end + shift);
      Arrays.fill(precisions, first, end, 1 / (least + energy / (2 * block)));
    }
  }

  private static float energy(ComplexVector grid, int from, int to) {
    float[] re = grid.re();
    float[] im = grid.im();
    float energy = 0;
    for (int i = from; i < to; i++) {
      energy += re[i] * re[i] + im[i] * im[i];
    }
    return energy;
  }
}
