package peil.site.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import peil.model.SiteProfile;

/** Between faults and the {@link SiteProfile} that a model stores. */
public final class StoredFaults {
  /** Streams take turns on a decoder, and each would have its profile read again. */
  private static final Map<SiteProfile, List<SiteFault>> READ =
      Collections.synchronizedMap(new WeakHashMap<>());

  private StoredFaults() {}

  public static SiteProfile write(List<SiteFault> faults) {
    return new SiteProfile(
        faults.stream()
            .map(
                fault ->
                    new SiteProfile.Fault(
                        fault.kind().name(), Arrays.stream(fault.values()).boxed().toList()))
            .toList());
  }

  /** In the order in which they are undone; or throws an {@link IllegalArgumentException}. */
  public static List<SiteFault> read(SiteProfile profile) {
    return profile.isEmpty()
        ? List.of()
        : READ.computeIfAbsent(
            profile,
            unused ->
                FaultKinds.ordered(
                    profile.faults().stream()
                        .map(
                            fault ->
                                FaultKinds.read(
                                    fault.kind(),
                                    fault.values().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray()))
                        .toList()));
  }
}
