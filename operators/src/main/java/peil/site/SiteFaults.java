package peil.site;

import java.util.List;
import peil.model.SiteProfile;
import peil.site.internal.StoredFaults;

/** What the numbers of a {@link SiteProfile} mean. */
public final class SiteFaults {
  private SiteFaults() {}

  /**
   * Throws an {@link IllegalArgumentException} that says why this release cannot decode with it.
   */
  public static void check(SiteProfile profile) {
    StoredFaults.read(profile);
  }

  /** Each thing that is amiss, as in "a spur at +613.7 kHz, -5 dB". */
  public static List<String> findings(SiteProfile profile) {
    return StoredFaults.read(profile).stream().flatMap(fault -> fault.describe().stream()).toList();
  }
}
