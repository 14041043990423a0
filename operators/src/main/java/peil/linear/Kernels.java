package peil.linear;

import peil.ofdm.ComplexVector;

/**
 * The loops that the JIT compiler does not vectorise by itself. Both implementations add up in the
 * same order, so they agree to the bit. An instance is not thread-safe.
 */
public interface Kernels {
  /** On the Vector API where the JVM offers it, and otherwise in plain Java. */
  static Kernels best() {
    return VectorApi.kernels().orElseGet(PlainKernels::new);
  }

  /** Whether {@link #best} uses the Vector API. */
  static boolean vectorised() {
    return VectorApi.kernels().isPresent();
  }

  /** The product of row-major matrices: [rows, inner] times [inner, columns]. */
  void multiply(float[] a, float[] b, float[] product, int rows, int inner, int columns);

  /**
   * output[i] = Σ taps[q−1]·(input[i+q] − input[i−q]). As many elements as there are taps are left
   * as they are at each end.
   */
  void oddFilter(float[] input, float[] taps, float[] output);

  /** A real matrix times a complex one. */
  default void multiply(
      float[] a, ComplexVector b, ComplexVector product, int rows, int inner, int columns) {
    multiply(a, b.re(), product.re(), rows, inner, columns);
    multiply(a, b.im(), product.im(), rows, inner, columns);
  }

  /** A complex matrix times a real one. */
  default void multiply(
      ComplexVector a, float[] b, ComplexVector product, int rows, int inner, int columns) {
    multiply(a.re(), b, product.re(), rows, inner, columns);
    multiply(a.im(), b, product.im(), rows, inner, columns);
  }
}
