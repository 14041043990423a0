package peil.linear;

import java.util.Arrays;
import peil.ofdm.ComplexVector;

/** The kernels in plain Java. Operands are copied to index 0, where the JIT will vectorise them. */
final class PlainKernels implements Kernels {
  private final SoftSteps steps = new SoftSteps();
  private float[][] scratch = new float[0][0];

  private float[][] scratch(int rows, int columns) {
    if (scratch.length < rows || scratch[0].length < columns) {
      scratch =
          new float[Math.max(rows, scratch.length)]
              [Math.max(columns, scratch.length == 0 ? 0 : scratch[0].length)];
    }
    return scratch;
  }

  @Override
  public void multiply(float[] a, float[] b, float[] product, int rows, int inner, int columns) {
    float[][] sums = scratch(rows + 1, columns);
    float[] line = sums[rows];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(sums[row], 0, columns, 0);
    }
    for (int i = 0; i < inner; i++) {
      System.arraycopy(b, i * columns, line, 0, columns);
      for (int row = 0; row < rows; row++) {
        addScaled(sums[row], line, a[row * inner + i], columns);
      }
    }
    for (int row = 0; row < rows; row++) {
      System.arraycopy(sums[row], 0, product, row * columns, columns);
    }
  }

  /** In four sums, so that no addition waits for the one before. */
  @Override
  public float dot(float[] a, float[] b, int from, int to) {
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

  @Override
  public void butterflies(ComplexVector values, ComplexVector twiddles) {
    int distance = twiddles.length();
    float[] re = values.re();
    float[] im = values.im();
    for (int first = 0; first < re.length; first += 2 * distance) {
      for (int k = 0, i = first; k < distance; k++, i++) {
        float differenceRe = re[i] - re[i + distance];
        float differenceIm = im[i] - im[i + distance];
        re[i] += re[i + distance];
        im[i] += im[i + distance];
        re[i + distance] = differenceRe * twiddles.re()[k] - differenceIm * twiddles.im()[k];
        im[i + distance] = differenceRe * twiddles.im()[k] + differenceIm * twiddles.re()[k];
      }
    }
  }

  @Override
  public void unpack(int[] pairs, float scale, ComplexVector target, int at) {
    for (int i = 0; i < pairs.length; i++) {
      target.set(at + i, scale * (short) pairs[i], scale * (pairs[i] >> 16));
    }
  }

  private static void addScaled(float[] sum, float[] line, float weight, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] = Math.fma(line[i], weight, sum[i]);
    }
  }

  @Override
  public void oddFilter(float[] input, float[] taps, float[] output) {
    int length = input.length - 2 * taps.length;
    float[][] lines = scratch(3, length);
    float[] sum = lines[0];
    float[] above = lines[1];
    float[] below = lines[2];
    Arrays.fill(sum, 0, length, 0);
    for (int q = 1; q <= taps.length; q++) {
      System.arraycopy(input, taps.length + q, above, 0, length);
      System.arraycopy(input, taps.length - q, below, 0, length);
      float tap = taps[q - 1];
      for (int i = 0; i < length; i++) {
        sum[i] = Math.fma(above[i] - below[i], tap, sum[i]);
      }
    }
    System.arraycopy(sum, 0, output, taps.length, length);
  }

  @Override
  public void soften(
      int levels,
      float spacing,
      ComplexVector values,
      float[] precisions,
      int from,
      int to,
      ComplexVector means,
      float[] variances) {
    steps.soften(levels, spacing, values, precisions, from, to, means, variances);
  }
}
