package peil.ofdm.internal;

/** The length-31 Gold sequence of TS 36.211 7.2. Bit i of a register holds x(n + i). */
public final class GoldRegisters {
  private static final int RUN_IN = 1600;

  private int x1 = 1;
  private int x2;

  public GoldRegisters(int init) {
    x2 = init;
    skip(RUN_IN);
  }

  /** Passes over bits. The taps reach three places ahead, so 28 can be made at once. */
  public void skip(int bits) {
    for (int left = bits; left > 0; left -= 28) {
      advance(Math.min(left, 28));
    }
  }

  /** Up to 28 bits, the first one lowest. */
  public int next(int bits) {
    int word = (x1 ^ x2) & ((1 << bits) - 1);
    advance(bits);
    return word;
  }

  private void advance(int bits) {
    int mask = (1 << bits) - 1;
    x1 = x1 >>> bits | ((x1 ^ x1 >>> 3) & mask) << (31 - bits);
    x2 = x2 >>> bits | ((x2 ^ x2 >>> 1 ^ x2 >>> 2 ^ x2 >>> 3) & mask) << (31 - bits);
  }
}
