package peil.equalizer;

import java.util.function.IntUnaryOperator;
import peil.ofdm.ComplexVector;

/** A real matrix in which each row has a short run of weights and zeros elsewhere. */
final class BandMatrix {
  private final int width;
  private final int[] firsts;
  private final float[] weights;

  /** The weight of a column in a row. */
  interface Entries {
    double at(int row, int column);
  }

  /** Keeps {@code width} columns of each row, from {@code first} or as near to it as fits. */
  BandMatrix(int rows, int columns, int width, IntUnaryOperator first, Entries entries) {
    this.width = width;
    firsts = new int[rows];
    weights = new float[rows * width];
    for (int row = 0; row < rows; row++) {
      firsts[row] = Math.max(0, Math.min(columns - width, first.applyAsInt(row)));
      for (int i = 0; i < width; i++) {
        weights[row * width + i] = (float) entries.at(row, firsts[row] + i);
      }
    }
  }

  float at(int row, int column) {
    int i = column - firsts[row];
    return i >= 0 && i < width ? weights[row * width + i] : 0;
  }

  float rowSum(int row) {
    float sum = 0;
    for (int i = 0; i < width; i++) {
      sum += weights[row * width + i];
    }
    return sum;
  }

  /** Scales each row to a sum of 1, and returns this matrix. */
  BandMatrix normalise() {
    for (int row = 0; row < firsts.length; row++) {
      float sum = rowSum(row);
      for (int i = 0; i < width; i++) {
        weights[row * width + i] /= sum;
      }
    }
    return this;
  }

  void apply(ComplexVector input, ComplexVector output) {
    float[] re = input.re();
    float[] im = input.im();
    for (int row = 0, at = 0; row < firsts.length; row++) {
      float sumRe = 0;
      float sumIm = 0;
      for (int column = firsts[row], end = column + width; column < end; column++, at++) {
        sumRe += weights[at] * re[column];
        sumIm += weights[at] * im[column];
      }
      output.set(row, sumRe, sumIm);
    }
  }
}
