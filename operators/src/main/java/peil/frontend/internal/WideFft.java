package peil.frontend.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * {@link OfdmTransform#demodulate} in a form that fills a processor's vectors. The samples are a
 * matrix of 16 columns, or 48 for 1,536 points. An FFT runs down all the columns at once; then come
 * the twiddle factors, and a plain DFT along each row. Not thread-safe.
 */
final class WideFft {
  private final Kernels kernels = Kernels.best();
  private final int rows;
  private final int columns;
  private final List<ComplexVector> stages = new ArrayList<>();
  private final ComplexVector twiddles;

  /** [column, 2·columns]: the DFT's real parts, then its imaginary parts. */
  private final float[] dft;

  private final ComplexVector products;
  private final int[] places;

  /** Where each of the FFT's outputs comes to lie; made for the first inverse transform. */
  private int[] allPlaces = new int[0];

  private final ComplexVector bins;

  WideFft(Bandwidth bandwidth) {
    int size = bandwidth.fftSize();
    columns = size % 3 == 0 ? 48 : 16;
    rows = size / columns;
    for (int half = rows / 2; half > 0; half /= 2) {
      double step = -Math.PI / half;
      stages.add(Matrices.phasors(half, columns, (row, unused) -> step * row));
    }
    twiddles =
        Matrices.phasors(
            rows, columns, (row, column) -> -2 * Math.PI * reversed(row) * column / size);
    dft =
        Matrices.of(
            columns,
            2 * columns,
            (n, k) ->
                (k < columns
                        ? Math.cos(2 * Math.PI * n * k / columns)
                        : -Math.sin(2 * Math.PI * n * k / columns))
                    / Math.sqrt(size));
    products = new ComplexVector(2 * size);
    places =
        IntStream.range(0, bandwidth.subcarriers())
            .map(bandwidth::fftBin)
            .map(this::place)
            .toArray();
    bins = new ComplexVector(size);
  }

  private int place(int bin) {
    return reversed(bin % rows) * 2 * columns + bin / rows;
  }

  /** The FFT leaves its rows in the order of their reversed bits. */
  private int reversed(int row) {
    return Integer.reverse(row) >>> (Integer.numberOfLeadingZeros(rows) + 1);
  }

  /** Overwrites {@code body}. */
  void demodulate(ComplexVector body, ComplexVector subcarriers) {
    transform(body, places, subcarriers);
  }

  /** The inverse, which is the same transform read backwards. */
  void modulate(ComplexVector subcarriers, ComplexVector body) {
    int size = bins.length();
    if (allPlaces.length == 0) {
      allPlaces = IntStream.range(0, size).map(n -> place((size - n) % size)).toArray();
    }
    int half = subcarriers.length() / 2;
    bins.clear();
    subcarriers.copyTo(0, bins, size - half, half);
    subcarriers.copyTo(half, bins, 1, half);
    transform(bins, allPlaces, body);
  }

  private void transform(ComplexVector body, int[] wanted, ComplexVector result) {
    if (stages.size() % 2 == 1) {
      kernels.butterflies(body, stages.get(0));
    }
    for (int stage = stages.size() % 2; stage < stages.size(); stage += 2) {
      kernels.butterflies(body, stages.get(stage), stages.get(stage + 1));
    }
    body.multiply(twiddles);
    kernels.multiply(body, dft, products, rows, columns, 2 * columns);
    // In place: each row's first half takes j times its second, which is read before it is written.
    kernels.addScaled(products, columns, 0, 1, products, 0, products.length() - columns);
    float[] ofRe = products.re();
    float[] ofIm = products.im();
    float[] re = result.re();
    float[] im = result.im();
    for (int k = 0; k < wanted.length; k++) {
      int at = wanted[k];
      re[k] = ofRe[at];
      im[k] = ofIm[at];
    }
  }
}
