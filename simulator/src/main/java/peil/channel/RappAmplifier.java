package peil.channel;

import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.OfdmTransform;

/**
 * Bends each symbol's samples. The prefix is a copy of them, so the distortion is cyclic too, and
 * can go back to the subcarriers. What falls outside those is dropped, as by a transmit filter.
 */
final class RappAmplifier implements Impairment<Fault.Amplifier> {
  private static final int QUANTILES = 2000;

  private final OfdmTransform transform;
  private final ComplexVector body;
  private Fault.@Nullable Amplifier calibrated;
  private double makeUpGain;

  RappAmplifier(Bandwidth bandwidth) {
    transform = new OfdmTransform(bandwidth);
    body = new ComplexVector(bandwidth.fftSize());
  }

  /** For an input of this power over the saturation power. */
  private static double gain(double power, double smoothness) {
    // Past saturation, written so that a large smoothness cannot overflow.
    return power <= 1
        ? Math.pow(1 + Math.pow(power, smoothness), -0.5 / smoothness)
        : Math.pow(1 + Math.pow(power, -smoothness), -0.5 / smoothness) / Math.sqrt(power);
  }

  /** What restores the mean power of a Gaussian input, whose power is exponential. */
  private static double makeUpGain(Fault.Amplifier fault) {
    double in = 0;
    double out = 0;
    for (int i = 0; i < QUANTILES; i++) {
      double power = -Math.log((i + 0.5) / QUANTILES) * Math.pow(10, -fault.backoffDb() / 10);
      in += power;
      out += power * Math.pow(gain(power, fault.smoothness()), 2);
    }
    return Math.sqrt(in / out);
  }

  @Override
  public void transmit(Fault.Amplifier fault, Signal signal) {
    if (!fault.equals(calibrated)) {
      calibrated = fault;
      makeUpGain = makeUpGain(fault);
    }
    double saturation = signal.power(fault.backoffDb()) / signal.ports().size();
    float[] gains = new float[body.length()];
    for (Port port : signal.ports()) {
      for (int symbol = 0; symbol < signal.link().prefix().symbols(); symbol++) {
        transform.modulate(port.sent.row(symbol), body);
        body.powers(0, gains);
        for (int n = 0; n < gains.length; n++) {
          gains[n] = (float) (makeUpGain * gain(gains[n] / saturation, fault.smoothness()));
        }
        body.scale(gains);
        transform.demodulate(body, port.sent.row(symbol));
      }
    }
  }
}
