package peil.site.internal;

import peil.ofdm.ComplexVector;

/** The part of a frame's received grid that is put down to one fault. */
public final class Contribution {
  final ComplexVector values;

  private final SiteFrame frame;

  Contribution(SiteFrame frame) {
    this.frame = frame;
    values = frame.newGrid();
  }

  /** Becomes {@code next} in one symbol, and moves the received grid and the residual with it. */
  void set(int symbol, ComplexVector next) {
    int stride = frame.grid.stride;
    ComplexVector change = frame.work.change;
    next.copyTo(symbol * stride, change, 0, stride);
    frame.work.kernels.addScaled(values, symbol * stride, -1, 0, change, 0, stride);
    add(symbol, change);
  }

  void set(ComplexVector next) {
    for (ComplexVector rest : frame.remainders()) {
      rest.addScaled(values, 1);
      rest.addScaled(next, -1);
    }
    next.copyTo(0, values, 0, values.length());
  }

  /** Likewise, grows by one row of a grid. */
  void add(int symbol, ComplexVector row) {
    int stride = frame.grid.stride;
    for (ComplexVector rest : frame.remainders()) {
      frame.work.kernels.addScaled(row, 0, -1, 0, rest, symbol * stride, stride);
    }
    frame.work.kernels.addScaled(row, 0, 1, 0, values, symbol * stride, stride);
  }
}
