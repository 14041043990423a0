package peil.sampling;

import peil.ofdm.ComplexVector;

/** How a recording's values pair up as I and Q. */
public enum IqOrder {
  AS_IS,
  /** I and Q have changed places, or one its sign, which mirrors the spectrum. */
  MIRRORED,
  /** One value was lost, so each sample's Q lies with the next one's I. */
  SLIPPED,
  SLIPPED_AND_MIRRORED;

  public boolean mirrored() {
    return this == MIRRORED || this == SLIPPED_AND_MIRRORED;
  }

  public boolean slipped() {
    return this == SLIPPED || this == SLIPPED_AND_MIRRORED;
  }

  /** What it becomes when one more value is lost. */
  public IqOrder afterSlip() {
    return mirrored()
        ? (slipped() ? MIRRORED : SLIPPED_AND_MIRRORED)
        : (slipped() ? AS_IS : SLIPPED);
  }

  /** Puts the first samples right, from one more than that. */
  public void undo(ComplexVector samples, int count) {
    float[] re = samples.re();
    float[] im = samples.im();
    for (int n = 0; slipped() && n < count; n++) {
      re[n] = im[n];
      im[n] = re[n + 1];
    }
    for (int n = 0; mirrored() && n < count; n++) {
      im[n] = -im[n];
    }
  }
}
