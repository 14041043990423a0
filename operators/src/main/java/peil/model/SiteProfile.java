package peil.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lasting faults of one stream's radio and site, as the numbers that its model stores. They do
 * not depend on the bandwidth or the scale of the samples. {@code peil.site.SiteFaults} says what
 * they mean. Immutable.
 */
public final class SiteProfile {
  public static final SiteProfile NONE = new SiteProfile(List.of());

  private static final int MAX_FAULTS = 100;
  private static final int MAX_VALUES = 2000;

  /** One fault: the name of its kind, and its parameters. */
  public record Fault(String kind, List<Double> values) {
    public Fault {
      if (values.size() > MAX_VALUES) {
        throw new IllegalArgumentException(
            "a fault of a site profile has at most "
                + MAX_VALUES
                + " values, not "
                + values.size());
      }
      values = List.copyOf(values);
    }
  }

  private final List<Fault> faults;
  private final int hash;

  public SiteProfile(List<Fault> faults) {
    if (faults.size() > MAX_FAULTS) {
      throw new IllegalArgumentException(
          "a site profile has at most " + MAX_FAULTS + " faults, not " + faults.size());
    }
    this.faults = List.copyOf(faults);
    hash = faults.hashCode();
  }

  public List<Fault> faults() {
    return faults;
  }

  public boolean isEmpty() {
    return faults.isEmpty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof SiteProfile that && hash == that.hash && faults.equals(that.faults));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
