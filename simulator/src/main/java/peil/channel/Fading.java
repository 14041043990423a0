package peil.channel;

import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;

/**
 * The gains of a channel's taps through time, in steps of a fourteenth of a frame. Within a step
 * each gain is the parabola c₀ + c₁·u + c₂·u², where u runs from −½ to ½.
 */
interface Fading {
  int TERMS = 3;
  double STEP_SECONDS = Bandwidth.FRAME_SECONDS / Bandwidth.SYMBOLS;

  /** Moves on by one step, and writes c₀, c₁ and c₂ as three rows with one column for each tap. */
  void step(double speedKmh, Grid gains);
}
