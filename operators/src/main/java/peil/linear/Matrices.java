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
}
