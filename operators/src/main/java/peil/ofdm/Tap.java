package peil.ofdm;

/** One path of a channel: its delay, and its mean power as a share of the whole. */
public record Tap(double delayNanos, double power) {
  /** Sets {@code response} to what this delay does to each subcarrier: exp(−j2π·f·τ). */
  public void respond(Bandwidth bandwidth, ComplexVector response) {
    for (int k = 0; k < bandwidth.subcarriers(); k++) {
      response.setPolar(k, 1, -2 * Math.PI * bandwidth.frequencyHz(k) * delayNanos * 1e-9);
    }
  }
}
