package peil.equalizer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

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

  /** Prepares to apply this matrix to many rows at once. */
  Blocks blocks(int inputRows) {
    return new Blocks(inputRows);
  }

  /** The band cut into dense blocks, which {@link Kernels} can multiply. Not thread-safe. */
  final class Blocks {
    private static final int OUTPUTS = 64;

    private final Kernels kernels = Kernels.best();
    private final int inputRows;
    private final List<float[]> blocks = new ArrayList<>();
    private final ComplexVector in;
    private final ComplexVector out;

    private Blocks(int inputRows) {
      this.inputRows = inputRows;
      for (int start = 0; start < firsts.length; start += OUTPUTS) {
        int first = start;
        int outputs = Math.min(OUTPUTS, firsts.length - first);
        blocks.add(
            Matrices.of(
                firsts[first + outputs - 1] + width - firsts[first],
                OUTPUTS,
                (input, output) ->
                    output < outputs ? at(first + output, firsts[first] + input) : 0));
      }
      in =
          new ComplexVector(
              inputRows
                  * blocks.stream().mapToInt(block -> block.length / OUTPUTS).max().orElseThrow());
      out = new ComplexVector(inputRows * OUTPUTS);
    }

    /** From rows that follow one another in {@code input} to those of {@code output}. */
    void apply(ComplexVector input, Grid output) {
      int columns = input.length() / inputRows;
      for (int i = 0, first = 0; i < blocks.size(); i++, first += OUTPUTS) {
        int inputs = blocks.get(i).length / OUTPUTS;
        for (int row = 0; row < inputRows; row++) {
          input.copyTo(row * columns + firsts[first], in, row * inputs, inputs);
        }
        kernels.multiply(in, blocks.get(i), out, inputRows, inputs, OUTPUTS);
        for (int row = 0; row < inputRows; row++) {
          out.copyTo(
              row * OUTPUTS, output.row(row), first, Math.min(OUTPUTS, firsts.length - first));
        }
      }
    }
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
