package peil.channel;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import peil.ofdm.ComplexVector;

/** Turns the samples by a phase whose steps have a variance of 2π·linewidth a second. */
final class WienerPhase implements Impairment<Fault.PhaseNoise> {
  private double phase;

  @Override
  public void restart(UniformRandomProvider random) {
    phase = 0;
  }

  @Override
  public void propagate(Fault.PhaseNoise fault, Signal signal) {
    NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(signal.random());
    double step = Math.sqrt(2 * Math.PI * fault.linewidthHz() / signal.sampleRateHz());
    ComplexVector turn = new ComplexVector(signal.samples().length());
    double start = phase;
    for (int n = 0; n < turn.length(); n++) {
      phase += step * gaussian.sample();
      turn.setPolar(n, 1, phase);
    }
    phase %= 2 * Math.PI;
    signal.samples().multiply(turn);
    // As with the CFO, the true channel has the oscillator's phase at the start of the frame.
    for (int symbol = 0; symbol < signal.link().prefix().symbols(); symbol++) {
      signal.ports().get(0).channel.row(symbol).rotate(start);
    }
  }
}
