package peil.ofdm.internal;

/** The two lengths of prefix (TS 36.211 6.12). */
public enum CyclicPrefix {
  NORMAL(7),
  EXTENDED(6);

  private final int symbolsPerSlot;

  CyclicPrefix(int symbolsPerSlot) {
    this.symbolsPerSlot = symbolsPerSlot;
  }

  public int symbolsPerSlot() {
    return symbolsPerSlot;
  }
}
