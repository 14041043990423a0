package peil.frontend.internal;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * {@link OfdmTransform} in a form that fills a processor's vectors. The samples are a matrix of 16
 * columns. An FFT runs down all the columns at once; then come the twiddle factors, a
 * transposition, and an FFT down the columns again. Not thread-safe.
 */
final class WideFft {
  private static final int COLUMNS = 16;

  private final Kernels kernels = Kernels.best();
  private final int rows;

  /** The first stage for 1,536 points, which is of radix 3; otherwise null. */
  private final @Nullable ComplexVector thirds;

  private final List<ComplexVector> firstStages;
  private final ComplexVector twiddles;
  private final List<ComplexVector> secondStages;

  /** For each element of the transposed matrix, where it comes from. */
  private final int[] sources;

  private final ComplexVector transposed;
  private final ComplexVector bins;

  WideFft(Bandwidth bandwidth) {
    int size = bandwidth.fftSize();
    rows = size / COLUMNS;
    int binary = Integer.lowestOneBit(rows);
    thirds =
        binary == rows
            ? null
            : Matrices.phasors(
                rows,
                COLUMNS,
                (row, unused) -> -2 * Math.PI * (row / binary * (row % binary)) / rows);
    firstStages = stages(binary, COLUMNS);
    secondStages = stages(COLUMNS, rows);
    // The first FFT leaves each third of its rows in the order of their reversed bits.
    IntUnaryOperator bin = row -> rows / binary * reversed(row % binary, binary) + row / binary;
    twiddles =
        Matrices.phasors(
            rows, COLUMNS, (row, column) -> -2 * Math.PI * bin.applyAsInt(row) * column / size);
    twiddles.scale((float) (1 / Math.sqrt(size)));
    sources = new int[size];
    for (int i = 0; i < size; i++) {
      sources[i % COLUMNS * rows + bin.applyAsInt(i / COLUMNS)] = i;
    }
    transposed = new ComplexVector(size);
    bins = new ComplexVector(size);
  }

  private static List<ComplexVector> stages(int length, int width) {
    return IntStream.iterate(length / 2, half -> half > 0, half -> half / 2)
        .mapToObj(half -> Matrices.phasors(half, width, (row, unused) -> -Math.PI * row / half))
        .toList();
  }

  private static int reversed(int index, int length) {
    return Integer.reverse(index) >>> (Integer.numberOfLeadingZeros(length) + 1);
  }

  /** Overwrites {@code body}. */
  void demodulate(ComplexVector body, ComplexVector subcarriers) {
    transform(body, body.re(), body.im());
    int half = subcarriers.length() / 2;
    body.copyTo(body.length() - half, subcarriers, 0, half);
    body.copyTo(1, subcarriers, half, half);
  }

  /** The inverse, which is the same transform with real and imaginary parts exchanged. */
  void modulate(ComplexVector subcarriers, ComplexVector body) {
    bins.clear();
    place(subcarriers.re(), bins.im());
    place(subcarriers.im(), bins.re());
    transform(bins, body.im(), body.re());
  }

  private static void place(float[] subcarriers, float[] all) {
    int half = subcarriers.length / 2;
    System.arraycopy(subcarriers, 0, all, all.length - half, half);
    System.arraycopy(subcarriers, half, all, 1, half);
  }

  /** Spoils the values, which may also be where the result goes. */
  private void transform(ComplexVector values, float[] resultRe, float[] resultIm) {
    if (thirds != null) {
      radix3(values, thirds);
    }
    downColumns(values, firstStages);
    values.multiply(twiddles);
    float[] fromRe = values.re();
    float[] fromIm = values.im();
    float[] re = transposed.re();
    float[] im = transposed.im();
    for (int i = 0; i < sources.length; i++) {
      re[i] = fromRe[sources[i]];
      im[i] = fromIm[sources[i]];
    }
    downColumns(transposed, secondStages);
    for (int row = 0; row < COLUMNS; row++) {
      System.arraycopy(re, row * rows, resultRe, reversed(row, COLUMNS) * rows, rows);
      System.arraycopy(im, row * rows, resultIm, reversed(row, COLUMNS) * rows, rows);
    }
  }

  private void radix3(ComplexVector values, ComplexVector stageTwiddles) {
    int third = values.length() / 3;
    transposed.clear();
    for (int i = 0; i < 9; i++) {
      int turns = i / 3 * (i % 3) % 3;
      float im = turns == 0 ? 0 : (float) Math.sqrt(0.75) * (2 * turns - 3);
      kernels.addScaled(
          values, i % 3 * third, turns == 0 ? 1 : -0.5f, im, transposed, i / 3 * third, third);
    }
    values.setProduct(transposed, stageTwiddles);
  }

  private void downColumns(ComplexVector values, List<ComplexVector> stages) {
    if (stages.size() % 2 == 1) {
      kernels.butterflies(values, stages.get(0));
    }
    for (int stage = stages.size() % 2; stage < stages.size(); stage += 2) {
      kernels.butterflies(values, stages.get(stage), stages.get(stage + 1));
    }
  }
}
