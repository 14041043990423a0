package peil.site.internal;

import java.util.ArrayList;
import java.util.List;
import peil.input.internal.Excerpt;

/** Every kind of {@link SiteFault}. */
final class FaultKinds {
  /**
   * In the order in which they are undone and fitted: the radio's last stage first. The cell's own
   * channel follows all that can join the solve of its pilots.
   */
  static final List<SiteFault.Kind> ALL =
      List.of(
          IqImbalance.KIND,
          Spur.KIND,
          Impulses.KIND,
          NoiseColour.KIND,
          Neighbour.KIND,
          DelayProfile.KIND,
          Amplifier.KIND,
          PhaseNoise.KIND);

  private FaultKinds() {}

  /**
   * Reads a stored fault, or throws an {@link IllegalArgumentException} that says why it is none.
   */
  static SiteFault read(String name, double[] stored) {
    SiteFault.Kind kind =
        ALL.stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the site profile holds a fault of the kind '"
                            + Excerpt.name(name)
                            + "', which this release does not know"));
    Values values = new Values(name, stored);
    SiteFault fault = kind.read().apply(values);
    values.end();
    return fault;
  }

  /** Whether a fit is within its kind's ranges, which one to silence or to garbage may not be. */
  static boolean canBeStored(SiteFault fault) {
    try {
      return read(fault.kind().name(), fault.values()).kind().name().equals(fault.kind().name());
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** Puts faults in their order, or throws if there are too many of a kind. */
  static List<SiteFault> ordered(List<? extends SiteFault> faults) {
    List<SiteFault> ordered = new ArrayList<>();
    for (SiteFault.Kind kind : ALL) {
      List<? extends SiteFault> own = of(kind, faults);
      if (own.size() > kind.most()) {
        throw new IllegalArgumentException(
            "a site profile holds at most "
                + kind.most()
                + " of the kind "
                + kind.name()
                + ", not "
                + own.size());
      }
      ordered.addAll(own);
    }
    return List.copyOf(ordered);
  }

  static List<SiteFault> of(SiteFault.Kind kind, List<? extends SiteFault> faults) {
    return faults.stream()
        .filter(fault -> fault.kind().name().equals(kind.name()))
        .map(SiteFault.class::cast)
        .toList();
  }
}
