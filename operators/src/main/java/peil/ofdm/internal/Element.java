package peil.ofdm.internal;

import peil.ofdm.Modulation;

/** What a resource element carries. A cell sends the same to every receive antenna. */
public sealed interface Element {
  Element EMPTY = new Empty();
  Element UNKNOWN = new Unknown();

  /** A reference signal of one port; the other ports are silent. */
  record Pilot(int port) implements Element {}

  /** A value that the receiver knows. */
  record Known(float re, float im) implements Element {}

  /**
   * A symbol of a constellation, from port 0 or as one of a {@link DiversityPair}.
   *
   * @param amplitude the RMS of the constellation over all ports, against that of a pilot
   * @param confidence the chance that this is so; for the rest, the element counts as {@link
   *     Unknown}
   */
  record Data(Modulation modulation, float amplitude, float confidence) implements Element {
    /** For sure, at the power of the pilots. */
    public static Data of(Modulation modulation) {
      return new Data(modulation, 1, 1);
    }

    /** How far a value along one axis lies above the nearest level. */
    public float offLevel(float value) {
      return amplitude == 1
          ? modulation.offLevel(value)
          : amplitude * modulation.offLevel(value / amplitude);
    }

    /** The symbol nearest to a point. */
    public byte decide(float re, float im) {
      return modulation.decide(re / amplitude, im / amplitude);
    }
  }

  /** Nothing. */
  record Empty() implements Element {}

  /** Anything, or nothing. */
  record Unknown() implements Element {}
}
