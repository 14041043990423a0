package peil.job;

/** How often a record may appear in the output topics. */
public enum Delivery {
  /** Output is written at once. After a failure, what followed the last checkpoint comes again. */
  AT_LEAST_ONCE,

  /** Output is written in transactions, and can be read when the next checkpoint completes. */
  EXACTLY_ONCE
}
