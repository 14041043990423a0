package peil.ofdm;

import java.nio.FloatBuffer;
import java.util.Arrays;

/** Rows of complex numbers: usually a frame's OFDM symbols, each by subcarrier. */
public final class Grid {
  private final ComplexVector[] rows;

  /** A grid of zeros. */
  public Grid(int rows, int columns) {
    this.rows = new ComplexVector[rows];
    Arrays.setAll(this.rows, row -> new ComplexVector(columns));
  }

  /** A grid of zeros with one element for each resource element of a frame. */
  public static Grid of(Bandwidth bandwidth) {
    return new Grid(Bandwidth.SYMBOLS, bandwidth.subcarriers());
  }

  public int rows() {
    return rows.length;
  }

  public int columns() {
    return rows[0].length();
  }

  public ComplexVector row(int row) {
    return rows[row];
  }

  public void copyTo(Grid target) {
    for (int row = 0; row < rows.length; row++) {
      rows[row].copyTo(0, target.rows[row], 0, columns());
    }
  }

  /** Row by row: the real parts, then the imaginary parts. */
  public void writeTo(FloatBuffer out) {
    for (ComplexVector row : rows) {
      out.put(row.re()).put(row.im());
    }
  }

  /** The inverse of {@link #writeTo}. */
  public void readFrom(FloatBuffer in) {
    for (ComplexVector row : rows) {
      in.get(row.re()).get(row.im());
    }
  }

  /** The mean squared magnitude. */
  public double power() {
    double energy = 0;
    for (ComplexVector row : rows) {
      energy += row.energy();
    }
    return energy / (rows.length * columns());
  }

  public void scale(float factor) {
    for (ComplexVector row : rows) {
      row.scale(factor);
    }
  }

  /** Sets {@code result} to the sum of the rows, each times its real weight. */
  public void combine(float[] weights, ComplexVector result) {
    result.clear();
    for (int row = 0; row < rows.length; row++) {
      if (weights[row] != 0) {
        result.addScaled(rows[row], weights[row]);
      }
    }
  }

  /** Sets {@code result} to the sum of the rows, each times its complex weight. */
  public void combine(ComplexVector weights, ComplexVector result) {
    result.clear();
    for (int row = 0; row < rows.length; row++) {
      result.addScaled(rows[row], weights.re()[row], weights.im()[row]);
    }
  }
}
