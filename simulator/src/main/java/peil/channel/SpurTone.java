package peil.channel;

import org.apache.commons.rng.UniformRandomProvider;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;

/** Adds a tone, whose phase runs on from frame to frame. */
final class SpurTone implements Impairment<Fault.Spur> {
  private final ComplexVector tone;
  private double phase;

  SpurTone(Bandwidth bandwidth) {
    tone = new ComplexVector(bandwidth.samplesPerFrame());
  }

  @Override
  public void restart(UniformRandomProvider random) {
    phase = 2 * Math.PI * random.nextDouble();
  }

  @Override
  public void receive(Fault.Spur fault, Signal signal) {
    Oscillator.fill(tone, phase, 2 * Math.PI * fault.hz() / signal.sampleRateHz());
    signal.samples().addScaled(tone, (float) Math.sqrt(signal.power(fault.powerDb())));
    phase = (phase + 2 * Math.PI * fault.hz() * Bandwidth.FRAME_SECONDS) % (2 * Math.PI);
  }
}
