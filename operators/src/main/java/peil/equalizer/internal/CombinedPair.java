package peil.equalizer.internal;

import peil.ofdm.ComplexVector;
import peil.ofdm.internal.DiversityPair;

/**
 * The two symbols of a {@link DiversityPair}, and the power that they arrived with. It is reused.
 */
public final class CombinedPair {
  private static final float ROOT_2 = (float) Math.sqrt(2);

  public float firstRe;
  public float firstIm;
  public float secondRe;
  public float secondIm;
  public float gain;

  /** Solves for the pair in a received symbol y, given the channels a and b of its two ports. */
  public void solve(ComplexVector y, ComplexVector a, ComplexVector b, DiversityPair pair) {
    int k = pair.first();
    int l = pair.second();
    // With d = a₀·a₁* + b₀·b₁*:  x₀ = √2·(y₀·a₁* + b₀·y₁*) / d,  x₁* = √2·(a₀·y₁* − y₀·b₁*) / d.
    float dRe = re(a, k, a, l) + re(b, k, b, l);
    float dIm = im(a, k, a, l) + im(b, k, b, l);
    float power = dRe * dRe + dIm * dIm + EqualizedElement.FLOOR;
    float overRe = ROOT_2 * dRe / power;
    float overIm = -ROOT_2 * dIm / power;
    float sumRe = re(y, k, a, l) + re(b, k, y, l);
    float sumIm = im(y, k, a, l) + im(b, k, y, l);
    float differenceRe = re(a, k, y, l) - re(y, k, b, l);
    float differenceIm = im(a, k, y, l) - im(y, k, b, l);
    firstRe = sumRe * overRe - sumIm * overIm;
    firstIm = sumRe * overIm + sumIm * overRe;
    secondRe = differenceRe * overRe - differenceIm * overIm;
    secondIm = -differenceRe * overIm - differenceIm * overRe;
    gain = (float) Math.sqrt(power) / 2;
  }

  /** The real part of u[k]·v[l]*. */
  static float re(ComplexVector u, int k, ComplexVector v, int l) {
    return u.re()[k] * v.re()[l] + u.im()[k] * v.im()[l];
  }

  static float im(ComplexVector u, int k, ComplexVector v, int l) {
    return u.im()[k] * v.re()[l] - u.re()[k] * v.im()[l];
  }
}
