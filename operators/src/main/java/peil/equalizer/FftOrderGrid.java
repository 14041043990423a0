package peil.equalizer;

import java.util.Arrays;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/**
 * A frame in one array, laid out as the FFT has it: each symbol's subcarriers around an empty DC
 * bin, with a gap of zeros between symbols. A filter along frequency can run over all of it.
 */
final class FftOrderGrid {
  /** The gap, which is as far as a filter may reach. */
  static final int GAP = 24;

  final Bandwidth bandwidth;

  /** From one symbol to the next. */
  final int stride;

  private final int half;
  private final Kernels kernels = Kernels.best();

  FftOrderGrid(Bandwidth bandwidth) {
    this.bandwidth = bandwidth;
    half = bandwidth.subcarriers() / 2;
    stride = 2 * half + 1 + 2 * GAP;
  }

  int length() {
    return Bandwidth.SYMBOLS * stride;
  }

  /** A subcarrier's place within its symbol. */
  int column(int subcarrier) {
    return GAP + subcarrier + (subcarrier < half ? 0 : 1);
  }

  int place(int symbol, int subcarrier) {
    return symbol * stride + column(subcarrier);
  }

  /** The subcarrier in a column, or −1. */
  int subcarrier(int column) {
    int at = column - GAP;
    return at < 0 || at == half || at > 2 * half ? -1 : at < half ? at : at - 1;
  }

  /** Zeroes what lies between the subcarriers. */
  void clearGaps(ComplexVector values) {
    clearGaps(values.re());
    clearGaps(values.im());
  }

  void clearGaps(float[] part) {
    for (int first = 0; first < part.length; first += stride) {
      Arrays.fill(part, first, first + GAP, 0);
      part[first + GAP + half] = 0;
      Arrays.fill(part, first + stride - GAP, first + stride, 0);
    }
  }

  void load(Grid grid, ComplexVector target) {
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      grid.row(symbol).copyTo(0, target, symbol * stride + column(0), half);
      grid.row(symbol).copyTo(half, target, symbol * stride + column(half), half);
    }
  }

  /** The inverse of {@link #store}. */
  void load(Equalized source, ComplexVector values, float[] gains) {
    load(source.values(), values);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int first = 0; first <= half; first += half) {
        System.arraycopy(source.gains(symbol), first, gains, place(symbol, first), half);
      }
    }
  }

  void store(ComplexVector values, float[] gains, Equalized target) {
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int first = 0; first <= half; first += half) {
        values.copyTo(symbol * stride + column(first), target.values().row(symbol), first, half);
        System.arraycopy(gains, symbol * stride + column(first), target.gains(symbol), first, half);
      }
    }
  }

  /** The mean of a·b over a symbol's subcarriers. */
  float mean(float[] a, float[] b, int symbol) {
    return kernels.dot(a, b, symbol * stride + column(0), symbol * stride + column(2 * half))
        / (2 * half);
  }
}
