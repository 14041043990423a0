package peil.site;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.site.internal.FaultKinds;
import peil.site.internal.SiteFault;

/**
 * The lasting faults of one stream's radio and site, as part of its model. It does not depend on
 * the bandwidth or the scale of the samples. Immutable.
 */
public final class SiteProfile {
  public static final SiteProfile NONE = new SiteProfile(List.of());

  private final List<SiteFault> faults;

  private SiteProfile(List<SiteFault> faults) {
    this.faults = faults;
  }

  /** For peil's own stages. */
  public static SiteProfile of(List<? extends SiteFault> faults) {
    return faults.isEmpty() ? NONE : new SiteProfile(FaultKinds.ordered(faults));
  }

  /** For peil's own stages: in the order in which they are undone. */
  public List<SiteFault> faults() {
    return faults;
  }

  public boolean isEmpty() {
    return faults.isEmpty();
  }

  /** Each thing that is amiss, in words. */
  public List<String> findings() {
    return faults.stream().flatMap(fault -> fault.describe().stream()).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof SiteProfile that
            && faults.size() == that.faults.size()
            && IntStream.range(0, faults.size())
                .allMatch(
                    i ->
                        faults.get(i).kind().name().equals(that.faults.get(i).kind().name())
                            && Arrays.equals(faults.get(i).values(), that.faults.get(i).values())));
  }

  @Override
  public int hashCode() {
    return faults.stream().mapToInt(fault -> Arrays.hashCode(fault.values())).sum();
  }

  /** As in "a spur at +613.7 kHz, -5 dB; cell 13 at -6 dB". */
  @Override
  public String toString() {
    List<String> findings = findings();
    return findings.isEmpty() ? "no fault" : String.join("; ", findings);
  }
}
