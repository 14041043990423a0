package peil.linear;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;

/** The kernels on the Vector API, which keeps its sums in registers. */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int ONE_BITS = Float.floatToRawIntBits(1);
  private static final int BLOCK_ROWS = 4;

  private final Kernels plain = new PlainKernels();
  private final float[] lanes = new float[LANES];

  @Override
  public void multiply(float[] a, float[] b, float[] product, int rows, int inner, int columns) {
    if (columns < LANES || rows < BLOCK_ROWS) {
      plain.multiply(a, b, product, rows, inner, columns);
      return;
    }
    // A last block that does not fit overlaps the one before, and writes the same values again.
    for (int column = 0; column < columns; column += 2 * LANES) {
      int left = Math.min(column, columns - LANES);
      int right = Math.min(column + LANES, columns - LANES);
      for (int row = 0; row < rows; row += BLOCK_ROWS) {
        block(a, b, product, Math.min(row, rows - BLOCK_ROWS), inner, columns, left, right);
      }
    }
  }

  private static void block(
      float[] a, float[] b, float[] product, int row, int inner, int columns, int left, int right) {
    FloatVector left0 = FloatVector.zero(SPECIES);
    FloatVector left1 = left0;
    FloatVector left2 = left0;
    FloatVector left3 = left0;
    FloatVector right0 = left0;
    FloatVector right1 = left0;
    FloatVector right2 = left0;
    FloatVector right3 = left0;
    int first = row * inner;
    for (int i = 0; i < inner; i++) {
      FloatVector l = FloatVector.fromArray(SPECIES, b, i * columns + left);
      FloatVector r = FloatVector.fromArray(SPECIES, b, i * columns + right);
      FloatVector weight = FloatVector.broadcast(SPECIES, a[first + i]);
      left0 = l.fma(weight, left0);
      right0 = r.fma(weight, right0);
      weight = FloatVector.broadcast(SPECIES, a[first + inner + i]);
      left1 = l.fma(weight, left1);
      right1 = r.fma(weight, right1);
      weight = FloatVector.broadcast(SPECIES, a[first + 2 * inner + i]);
      left2 = l.fma(weight, left2);
      right2 = r.fma(weight, right2);
      weight = FloatVector.broadcast(SPECIES, a[first + 3 * inner + i]);
      left3 = l.fma(weight, left3);
      right3 = r.fma(weight, right3);
    }
    int at = row * columns;
    left0.intoArray(product, at + left);
    right0.intoArray(product, at + right);
    left1.intoArray(product, at + columns + left);
    right1.intoArray(product, at + columns + right);
    left2.intoArray(product, at + 2 * columns + left);
    right2.intoArray(product, at + 2 * columns + right);
    left3.intoArray(product, at + 3 * columns + left);
    right3.intoArray(product, at + 3 * columns + right);
  }

  @Override
  public float dot(float[] a, float[] b, int from, int to) {
    FloatVector even = FloatVector.zero(SPECIES);
    FloatVector odd = even;
    int i = from;
    for (; i <= to - 2 * LANES; i += 2 * LANES) {
      even = FloatVector.fromArray(SPECIES, a, i).fma(FloatVector.fromArray(SPECIES, b, i), even);
      odd =
          FloatVector.fromArray(SPECIES, a, i + LANES)
              .fma(FloatVector.fromArray(SPECIES, b, i + LANES), odd);
    }
    // reduceLanes() adds in one order when interpreted and in another when compiled.
    even.add(odd).intoArray(lanes, 0);
    float sum = plain.dot(a, b, i, to);
    for (float lane : lanes) {
      sum += lane;
    }
    return sum;
  }

  @Override
  public void butterflies(ComplexVector values, ComplexVector twiddles) {
    int distance = twiddles.length();
    if (distance % LANES != 0) {
      plain.butterflies(values, twiddles);
      return;
    }
    float[] re = values.re();
    float[] im = values.im();
    float[] twiddlesRe = twiddles.re();
    float[] twiddlesIm = twiddles.im();
    // One flat loop: an inner one would often run only once.
    for (int i = 0, k = 0; i < re.length; ) {
      FloatVector upperRe = FloatVector.fromArray(SPECIES, re, i);
      FloatVector upperIm = FloatVector.fromArray(SPECIES, im, i);
      FloatVector lowerRe = FloatVector.fromArray(SPECIES, re, i + distance);
      FloatVector lowerIm = FloatVector.fromArray(SPECIES, im, i + distance);
      FloatVector cosines = FloatVector.fromArray(SPECIES, twiddlesRe, k);
      FloatVector sines = FloatVector.fromArray(SPECIES, twiddlesIm, k);
      upperRe.add(lowerRe).intoArray(re, i);
      upperIm.add(lowerIm).intoArray(im, i);
      FloatVector differenceRe = upperRe.sub(lowerRe);
      FloatVector differenceIm = upperIm.sub(lowerIm);
      differenceRe.mul(cosines).sub(differenceIm.mul(sines)).intoArray(re, i + distance);
      differenceRe.mul(sines).add(differenceIm.mul(cosines)).intoArray(im, i + distance);
      i += LANES;
      k += LANES;
      if (k == distance) {
        i += distance;
        k = 0;
      }
    }
  }

  @Override
  public void unpack(int[] pairs, float scale, ComplexVector target, int at) {
    if (pairs.length % LANES != 0) {
      plain.unpack(pairs, scale, target, at);
      return;
    }
    float[] re = target.re();
    float[] im = target.im();
    for (int i = 0; i < pairs.length; i += LANES) {
      IntVector pair = IntVector.fromArray(INTS, pairs, i);
      IntVector low = pair.lanewise(VectorOperators.LSHL, 16).lanewise(VectorOperators.ASHR, 16);
      IntVector high = pair.lanewise(VectorOperators.ASHR, 16);
      ((FloatVector) low.convert(VectorOperators.I2F, 0)).mul(scale).intoArray(re, at + i);
      ((FloatVector) high.convert(VectorOperators.I2F, 0)).mul(scale).intoArray(im, at + i);
    }
  }

  @Override
  public byte[] decide(Modulation modulation, ComplexVector points, ComplexVector scratch) {
    return VectorSymbols.takes(points)
        ? VectorSymbols.decide(modulation, points)
        : plain.decide(modulation, points, scratch);
  }

  @Override
  public Energies energies(Modulation modulation, ComplexVector points, byte[] symbols) {
    return VectorSymbols.takes(points)
        ? VectorSymbols.energies(modulation, points, symbols)
        : plain.energies(modulation, points, symbols);
  }

  @Override
  public void oddFilter(float[] input, float[] taps, float[] output) {
    int end = input.length - taps.length;
    if (end - taps.length < 2 * LANES) {
      plain.oddFilter(input, taps, output);
      return;
    }
    for (int at = taps.length; at < end; at += 2 * LANES) {
      oddBlock(input, taps, output, Math.min(at, end - 2 * LANES));
    }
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
    if (to - from < LANES) {
      plain.soften(levels, spacing, values, precisions, from, to, means, variances);
      return;
    }
    // A last vector that does not fit overlaps the one before, and writes the same values again.
    for (int at = from; at < to; at += LANES) {
      int i = Math.min(at, to - LANES);
      FloatVector.zero(SPECIES).intoArray(variances, i);
      softenAxis(levels, spacing, values.re(), precisions, i, means.re(), variances);
      softenAxis(levels, spacing, values.im(), precisions, i, means.im(), variances);
    }
  }

  private static void softenAxis(
      int levels,
      float spacing,
      float[] values,
      float[] precisions,
      int i,
      float[] means,
      float[] variances) {
    FloatVector steepness =
        FloatVector.fromArray(SPECIES, precisions, i).mul(SoftSteps.STEEPNESS * spacing);
    FloatVector value = FloatVector.fromArray(SPECIES, values, i);
    FloatVector mean = FloatVector.zero(SPECIES);
    FloatVector variance = FloatVector.fromArray(SPECIES, variances, i);
    float half = spacing / 2;
    for (int boundary = 1; boundary < levels; boundary++) {
      // Clamped to ±1 by its bits, as a float's minimum takes several instructions.
      IntVector bits =
          value.sub(spacing * (boundary - levels / 2f)).mul(steepness).reinterpretAsInts();
      FloatVector step =
          bits.and(Integer.MAX_VALUE)
              .min(ONE_BITS)
              .or(bits.and(Integer.MIN_VALUE))
              .reinterpretAsFloats();
      FloatVector t = step.mul(half).mul(step.mul(-0.5f).mul(step).add(1.5f));
      mean = mean.add(t);
      variance = variance.add(t.mul(t).neg().add(half * half));
    }
    mean.intoArray(means, i);
    variance.intoArray(variances, i);
  }

  private static void oddBlock(float[] input, float[] taps, float[] output, int at) {
    FloatVector left = FloatVector.zero(SPECIES);
    FloatVector right = left;
    for (int q = 1; q <= taps.length; q++) {
      FloatVector tap = FloatVector.broadcast(SPECIES, taps[q - 1]);
      left =
          FloatVector.fromArray(SPECIES, input, at + q)
              .sub(FloatVector.fromArray(SPECIES, input, at - q))
              .fma(tap, left);
      right =
          FloatVector.fromArray(SPECIES, input, at + LANES + q)
              .sub(FloatVector.fromArray(SPECIES, input, at + LANES - q))
              .fma(tap, right);
    }
    left.intoArray(output, at);
    right.intoArray(output, at + LANES);
  }
}
