package peil.ofdm;

import java.util.Arrays;
import java.util.Locale;

/** The two lengths of prefix, and so where a frame's symbols lie in time (TS 36.211 6.12). */
public enum CyclicPrefix {
  NORMAL(7),
  EXTENDED(6);

  private final int symbolsPerSlot;

  CyclicPrefix(int symbolsPerSlot) {
    this.symbolsPerSlot = symbolsPerSlot;
  }

  /** From {@code normal} or {@code extended}, in any case. */
  public static CyclicPrefix parse(String text) {
    return Arrays.stream(values())
        .filter(each -> each.name().equalsIgnoreCase(text.strip()))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + text + "' is no prefix; use normal or extended"));
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public int symbolsPerSlot() {
    return symbolsPerSlot;
  }

  /** In a frame. */
  public int symbols() {
    return 2 * symbolsPerSlot;
  }

  /** The symbol that holds one of the four rows of pilots of ports 0 and 1. */
  public int pilotSymbol(int row) {
    return symbolsPerSlot * (row / 2) + (symbolsPerSlot - 3) * (row % 2);
  }

  /** The row of those pilots in a symbol, or −1. */
  public int pilotRow(int symbol) {
    int l = symbol % symbolsPerSlot;
    return l == 0 || l == symbolsPerSlot - 3
        ? 2 * (symbol / symbolsPerSlot) + Integer.signum(l)
        : -1;
  }

  /** The middle of a symbol's FFT window, from the start of the frame. */
  public double centreSeconds(int symbol) {
    Bandwidth any = Bandwidth.PRB_6;
    return (new Numerology(any, this).bodyStart(symbol) + any.fftSize() / 2.0) / any.sampleRateHz();
  }
}
