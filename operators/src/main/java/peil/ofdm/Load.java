package peil.ofdm;

import java.util.Arrays;

/** What the elements between the pilots carry. */
public enum Load {
  /** Data, all of them. */
  FULL(0),

  /** The sync signals and the PBCH in their places, and data everywhere else. */
  SIGNALLED(1),

  /** The sync signals and the PBCH; any other element may be empty, as in a real cell. */
  UNKNOWN(2);

  private final int code;

  Load(int code) {
    this.code = code;
  }

  /** Its number in records. */
  public int code() {
    return code;
  }

  public static Load ofCode(int code) {
    return Arrays.stream(values())
        .filter(load -> load.code == code)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("load " + code + " is unknown; use 0, 1 or 2"));
  }
}
