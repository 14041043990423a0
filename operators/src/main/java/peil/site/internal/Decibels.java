package peil.site.internal;

/** Ratios of powers. */
final class Decibels {
  private Decibels() {}

  /** Within what a profile can store. */
  static double of(double ratio) {
    return ratio > 0
        ? Math.max(-Values.MOST_DB, Math.min(Values.MOST_DB, 10 * Math.log10(ratio)))
        : -Values.MOST_DB;
  }

  static double ratio(double db) {
    return Math.pow(10, db / 10);
  }

  /** In whole decibels, with its sign. */
  static String text(double db) {
    long whole = Math.round(db);
    return (whole > 0 ? "+" : "") + whole + " dB";
  }
}
