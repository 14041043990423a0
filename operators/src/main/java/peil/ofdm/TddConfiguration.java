package peil.ofdm;

import java.util.List;
import java.util.stream.LongStream;

/**
 * Which subframes of a TDD cell are downlink, special and uplink (TS 36.211 table 4.2-2).
 *
 * @param number 0 to 6
 */
public record TddConfiguration(int number) {
  private static final List<String> PATTERNS =
      List.of(
          "DSUUUDSUUU",
          "DSUUDDSUUD",
          "DSUDDDSUDD",
          "DSUUUDDDDD",
          "DSUUDDDDDD",
          "DSUDDDDDDD",
          "DSUUUDSUUD");

  public static final int COUNT = PATTERNS.size();

  public TddConfiguration {
    if (number < 0 || number >= PATTERNS.size()) {
      throw new IllegalArgumentException("TDD configuration " + number + " is outside 0 to 6");
    }
  }

  /** Whether all of a subframe is downlink. Subframes count on from any subframe 0. */
  public boolean downlink(long subframe) {
    return kind(subframe) == 'D';
  }

  /** Whether it begins as downlink and ends as uplink. */
  public boolean special(long subframe) {
    return kind(subframe) == 'S';
  }

  private char kind(long subframe) {
    return PATTERNS.get(number).charAt(Math.floorMod(subframe, Link.SUBFRAMES));
  }

  /** How many of the first subframes are downlink. */
  public long downlinkAmong(long subframes) {
    return LongStream.range(0, Link.SUBFRAMES)
        .filter(this::downlink)
        .map(subframe -> (subframes + Link.SUBFRAMES - 1 - subframe) / Link.SUBFRAMES)
        .sum();
  }
}
