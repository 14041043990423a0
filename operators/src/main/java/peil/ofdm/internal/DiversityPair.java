package peil.ofdm.internal;

import java.util.List;
import peil.ofdm.ComplexVector;

/**
 * Two subcarriers of one symbol that carry x₀ and x₁ with transmit diversity (TS 36.211 6.3.4.3).
 * {@code port} sends x₀, x₁ and {@code otherPort} sends −x₁*, x₀*, each at half the power.
 */
public record DiversityPair(int first, int second, int port, int otherPort) {
  private static final float HALF_POWER = (float) Math.sqrt(0.5);

  /**
   * Spreads the two symbols, which port 0's vector holds at {@code k} and {@code l}, over the
   * ports.
   */
  public void precode(List<ComplexVector> ports, int k, int l) {
    ComplexVector symbols = ports.get(0);
    float firstRe = HALF_POWER * symbols.re()[k];
    float firstIm = HALF_POWER * symbols.im()[k];
    float secondRe = HALF_POWER * symbols.re()[l];
    float secondIm = HALF_POWER * symbols.im()[l];
    symbols.set(k, 0, 0);
    symbols.set(l, 0, 0);
    ports.get(port).set(k, firstRe, firstIm);
    ports.get(port).set(l, secondRe, secondIm);
    ports.get(otherPort).set(k, -secondRe, secondIm);
    ports.get(otherPort).set(l, firstRe, -firstIm);
  }

  /** The other one of the two subcarriers. */
  public int partner(int subcarrier) {
    return first + second - subcarrier;
  }
}
