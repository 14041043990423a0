package peil.linear;

import peil.ofdm.ComplexVector;

/** Row-major matrices in one array, as {@link Kernels} and TensorFlow take them. */
public final class Matrices {
  private Matrices() {}

  /** The value at a row and a column. */
  public interface Entries {
    double at(int row, int column);
  }

  public static float[] of(int rows, int columns, Entries entries) {
    float[] matrix = new float[rows * columns];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = (float) entries.at(i / columns, i % columns);
    }
    return matrix;
  }

  /** exp(j·radians) for each entry. */
  public static ComplexVector phasors(int rows, int columns, Entries radians) {
    ComplexVector matrix = new ComplexVector(rows * columns);
    for (int i = 0; i < matrix.length(); i++) {
      matrix.setPolar(i, 1, radians.at(i / columns, i % columns));
    }
    return matrix;
  }

  /** Σ a[i]·b[i], in four sums so that no addition waits for the one before. */
  public static float dot(float[] a, float[] b, int from, int to) {
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      first += a[i] * b[i];
    }
    return first + second + third + fourth;
  }

  /** The sum of squared magnitudes over a range. */
  public static float energy(ComplexVector values, int from, int to) {
    return dot(values.re(), values.re(), from, to) + dot(values.im(), values.im(), from, to);
  }

  /** The real part of the inner product. */
  public static float dot(ComplexVector a, ComplexVector b) {
    return dot(a.re(), b.re(), 0, a.length()) + dot(a.im(), b.im(), 0, a.length());
  }
}
