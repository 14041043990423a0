package peil.site.internal;

import peil.ofdm.Bandwidth;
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
    move(symbol, next, 1);
  }

  /** Likewise, grows by {@code change}. */
  void add(int symbol, ComplexVector change) {
    move(symbol, change, 0);
  }

  void set(ComplexVector next) {
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      set(symbol, next);
    }
  }

  private void move(int symbol, ComplexVector next, float replaced) {
    int from = symbol * frame.grid.stride;
    int to = from + frame.grid.stride;
    for (ComplexVector rest : frame.remainders()) {
      add(rest.re(), -1, next.re(), replaced, values.re(), from, to);
      add(rest.im(), -1, next.im(), replaced, values.im(), from, to);
    }
    add(values.re(), 1, next.re(), -replaced, values.re(), from, to);
    add(values.im(), 1, next.im(), -replaced, values.im(), from, to);
  }

  private static void add(float[] sum, float a, float[] x, float b, float[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] += a * x[i] + b * y[i];
    }
  }
}
