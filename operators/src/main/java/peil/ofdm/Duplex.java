package peil.ofdm;

import java.util.Arrays;
import java.util.Locale;

/**
 * The two frame structures (TS 36.211 4). Within a downlink subframe, only the sync signals lie
 * elsewhere.
 */
public enum Duplex {
  FDD,
  TDD;

  /** From {@code fdd} or {@code tdd}, in any case. */
  public static Duplex parse(String text) {
    return Arrays.stream(values())
        .filter(each -> each.name().equalsIgnoreCase(text.strip()))
        .findAny()
        .orElseThrow(
            () -> new IllegalArgumentException("'" + text + "' is no duplex mode; use fdd or tdd"));
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The symbol of the primary sync signal, counted on from the start of subframe 0 or 5. */
  public int primarySyncSymbol(CyclicPrefix prefix) {
    return this == FDD ? prefix.symbolsPerSlot() - 1 : prefix.symbols() + 2;
  }

  /** Likewise, of the secondary one. */
  public int secondarySyncSymbol(CyclicPrefix prefix) {
    return this == FDD ? prefix.symbolsPerSlot() - 2 : prefix.symbols() - 1;
  }
}
