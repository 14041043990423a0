package peil.equalizer;

import java.util.Arrays;
import peil.ofdm.ComplexVector;

/** What refinement holds about one port, each as an {@link FftOrderGrid}. */
final class PortState {
  /** The channel from the pilots alone. */
  final ComplexVector estimate;

  final ComplexVector channel;
  final ComplexVector slope;

  /** What the port is thought to have sent, and the variance of that. */
  final ComplexVector sent;

  final float[] variances;

  /** What it sent by the signal, and the power with which that arrived. */
  final ComplexVector equalized;

  final float[] gains;

  /** The power of the slope over that of the channel. */
  double slopePower;

  PortState(int length) {
    estimate = new ComplexVector(length);
    channel = estimate.copy();
    slope = estimate.copy();
    sent = estimate.copy();
    equalized = estimate.copy();
    variances = new float[length];
    gains = new float[length];
    Arrays.fill(gains, OneTapEqualizer.FLOOR);
  }
}
