package peil.job.internal;

/** The names of the accumulators that say how far a job has read. */
public final class ProgressAccumulators {
  public static final String RECORDS_IN = "records-in";

  /** The number of a partition follows. */
  public static final String LAST_OFFSET = "last-offset-";

  private ProgressAccumulators() {}
}
