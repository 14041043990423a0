package peil.ofdm;

import java.util.Arrays;

/**
 * Complex numbers as two primitive arrays, which callers read and write in place. The loops here
 * index all their arrays alike, which is the form that the JIT compiler vectorises.
 */
public final class ComplexVector {
  private final float[] re;
  private final float[] im;

  /** A vector of zeros. */
  public ComplexVector(int length) {
    re = new float[length];
    im = new float[length];
  }

  public float[] re() {
    return re;
  }

  public float[] im() {
    return im;
  }

  public int length() {
    return re.length;
  }

  public void set(int index, float valueRe, float valueIm) {
    re[index] = valueRe;
    im[index] = valueIm;
  }

  /** Sets an element to {@code magnitude}·exp(j·{@code radians}). */
  public void setPolar(int index, double magnitude, double radians) {
    set(index, (float) (magnitude * Math.cos(radians)), (float) (magnitude * Math.sin(radians)));
  }

  public void clear() {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
  }

  public void copyTo(int from, ComplexVector target, int at, int count) {
    System.arraycopy(re, from, target.re, at, count);
    System.arraycopy(im, from, target.im, at, count);
  }

  public ComplexVector copy() {
    ComplexVector copy = new ComplexVector(length());
    copyTo(0, copy, 0, length());
    return copy;
  }

  /** The sum of squared magnitudes. */
  public double energy() {
    double sum = 0;
    for (int i = 0; i < re.length; i++) {
      sum += (double) re[i] * re[i] + (double) im[i] * im[i];
    }
    return sum;
  }

  /** Multiplies every element by a real number. */
  public void scale(float factor) {
    for (int i = 0; i < re.length; i++) {
      re[i] *= factor;
      im[i] *= factor;
    }
  }

  /** Multiplies element by element by real numbers. */
  public void scale(float[] factors) {
    for (int i = 0; i < re.length; i++) {
      re[i] *= factors[i];
      im[i] *= factors[i];
    }
  }

  /** Becomes {@code other}, multiplied element by element by real numbers. */
  public void setScaled(ComplexVector other, float[] factors) {
    setScaled(re, other.re, factors);
    setScaled(im, other.im, factors);
  }

  private static void setScaled(float[] product, float[] x, float[] factors) {
    for (int i = 0; i < product.length; i++) {
      product[i] = x[i] * factors[i];
    }
  }

  /** Multiplies every element by exp(j·{@code radians}). */
  public void rotate(double radians) {
    rotate(radians, 1);
  }

  /** Multiplies every element by {@code gain}·exp(j·{@code radians}). */
  public void rotate(double radians, float gain) {
    float cos = (float) (gain * Math.cos(radians));
    float sin = (float) (gain * Math.sin(radians));
    for (int i = 0; i < re.length; i++) {
      float a = re[i];
      float b = im[i];
      re[i] = a * cos - b * sin;
      im[i] = a * sin + b * cos;
    }
  }

  /** Divides element by element by real numbers. */
  public void divide(float[] divisors) {
    for (int i = 0; i < re.length; i++) {
      float inverse = 1 / divisors[i];
      re[i] *= inverse;
      im[i] *= inverse;
    }
  }

  /** Writes each element's squared magnitude, plus {@code floor}. */
  public void powers(float floor, float[] powers) {
    for (int i = 0; i < re.length; i++) {
      powers[i] = re[i] * re[i] + im[i] * im[i] + floor;
    }
  }

  /** Becomes a·b, element by element. It must be neither of them. */
  public void setProduct(ComplexVector a, ComplexVector b) {
    setSumOfProducts(re, a.re, b.re, -1, a.im, b.im);
    setSumOfProducts(im, a.im, b.re, 1, a.re, b.im);
  }

  /** Becomes a times the conjugate of b, element by element. It must be neither of them. */
  public void setProductWithConjugate(ComplexVector a, ComplexVector b) {
    setSumOfProducts(re, a.re, b.re, 1, a.im, b.im);
    setSumOfProducts(im, a.im, b.re, -1, a.re, b.im);
  }

  private static void setSumOfProducts(
      float[] sum, float[] a, float[] b, float sign, float[] c, float[] d) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] * b[i] + sign * c[i] * d[i];
    }
  }

  /** Becomes a + factor·b. */
  public void setSum(ComplexVector a, float factor, ComplexVector b) {
    setSum(re, a.re, factor, b.re);
    setSum(im, a.im, factor, b.im);
  }

  private static void setSum(float[] sum, float[] a, float factor, float[] b) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
  }

  /** Multiplies element by element. */
  public void multiply(ComplexVector other) {
    for (int i = 0; i < re.length; i++) {
      float a = re[i];
      float b = im[i];
      float c = other.re[i];
      float d = other.im[i];
      re[i] = a * c - b * d;
      im[i] = a * d + b * c;
    }
  }

  /** Multiplies element by element by the conjugate of {@code other}. */
  public void multiplyConjugate(ComplexVector other) {
    for (int i = 0; i < re.length; i++) {
      float a = re[i];
      float b = im[i];
      float c = other.re[i];
      float d = other.im[i];
      re[i] = a * c + b * d;
      im[i] = b * c - a * d;
    }
  }

  /** Adds a real multiple of {@code other}. */
  public void addScaled(ComplexVector other, float factor) {
    addScaled(re, other.re, factor);
    addScaled(im, other.im, factor);
  }

  /** Adds a complex multiple of {@code other}. */
  public void addScaled(ComplexVector other, float factorRe, float factorIm) {
    addScaled(re, other.re, factorRe, other.im, -factorIm);
    addScaled(im, other.im, factorRe, other.re, factorIm);
  }

  private static void addScaled(float[] sum, float[] x, float a) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * x[i];
    }
  }

  private static void addScaled(float[] sum, float[] x, float a, float[] y, float b) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * x[i] + b * y[i];
    }
  }
}
