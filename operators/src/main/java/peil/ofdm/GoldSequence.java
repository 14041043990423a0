package peil.ofdm;

import peil.ofdm.internal.GoldRegisters;

/** The length-31 Gold sequence of TS 36.211 7.2. */
public final class GoldSequence {
  private final GoldRegisters registers;

  public GoldSequence(int init) {
    registers = new GoldRegisters(init);
  }

  public int next() {
    return registers.next(1);
  }
}
