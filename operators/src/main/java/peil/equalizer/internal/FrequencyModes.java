package peil.equalizer.internal;

import peil.ofdm.ComplexVector;

/** Orthonormal functions along frequency, which span the channels that are thought possible. */
public interface FrequencyModes {
  /**
   * Projects the first {@code count} rows of an {@link FftOrderGrid} on them, in place.
   *
   * @param noise the power of the error in one element of the rows
   * @return how many coefficients that leaves free in a row
   */
  float project(ComplexVector rows, int count, float noise);
}
