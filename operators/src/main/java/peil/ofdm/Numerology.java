package peil.ofdm;

/** Where a frame's symbols lie among its samples, at one bandwidth and prefix (TS 36.211 6.12). */
public record Numerology(Bandwidth bandwidth, CyclicPrefix prefix) {
  /** With the normal prefix. */
  public static Numerology of(Bandwidth bandwidth) {
    return new Numerology(bandwidth, CyclicPrefix.NORMAL);
  }

  public int symbols() {
    return prefix.symbols();
  }

  /** The samples in a symbol's prefix. */
  public int prefixLength(int symbol) {
    return prefix == CyclicPrefix.NORMAL ? bandwidth.prefixLength(symbol) : bandwidth.fftSize() / 4;
  }

  /** The sample at which a symbol's FFT window begins. Symbols count on into later frames. */
  public int bodyStart(int symbol) {
    return prefix == CyclicPrefix.NORMAL
        ? bandwidth.bodyStart(symbol)
        : (5 * symbol + 1) * (bandwidth.fftSize() / 4);
  }

  /** The resource elements that are not pilots of port 0. */
  public int dataElements() {
    return (12 * symbols() - 8) * bandwidth.prb();
  }

  /** A grid of zeros with one element for each resource element. */
  public Grid newGrid() {
    return new Grid(symbols(), bandwidth.subcarriers());
  }
}
