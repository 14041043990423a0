package peil.graph;

import peil.ofdm.Bandwidth;

/** The subcarriers on which a graph gives the channel. */
public record Sampling(int first, int stride) {
  public static final Sampling ALL = new Sampling(0, 1);

  /** Five shares no factor with the pilots' spacing, so every distance from a pilot is seen. */
  public static final Sampling EVERY_FIFTH = new Sampling(2, 5);

  public int columns(Bandwidth bandwidth) {
    return (bandwidth.subcarriers() - first + stride - 1) / stride;
  }

  public int subcarrier(int column) {
    return first + stride * column;
  }
}
