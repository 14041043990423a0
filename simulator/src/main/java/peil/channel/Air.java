package peil.channel;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.Oscillator;
import peil.ofdm.ResourceMapper;

/**
 * A transmitter of random data and the air behind it, at one bandwidth. Fading and the oscillator's
 * phase run on from frame to frame until the next {@link #restart}. Not thread-safe.
 */
public final class Air {
  private final Bandwidth bandwidth;
  private final Grid sent;
  private final Grid channel;
  private final ComplexVector lastSymbol;
  private final ComplexVector samples;
  private final ComplexVector tone;

  private UniformRandomProvider random;
  private boolean trainAnywhere;
  private @Nullable Profile profile;
  private @Nullable Multipath multipath;
  private @Nullable Fading fading;
  private double phase;

  public Air(Bandwidth bandwidth, UniformRandomProvider random) {
    this.bandwidth = bandwidth;
    this.random = random;
    sent = Grid.of(bandwidth);
    channel = Grid.of(bandwidth);
    lastSymbol = new ComplexVector(bandwidth.subcarriers());
    samples = new ComplexVector(bandwidth.samplesPerFrame());
    tone = new ComplexVector(bandwidth.samplesPerFrame());
  }

  /** Makes the next frame independent of all before it, as if caught in mid-transmission. */
  public void restart(UniformRandomProvider newRandom) {
    random = newRandom;
    fading = null;
    trainAnywhere = true;
    phase = 2 * Math.PI * random.nextDouble();
    for (int k = 0; k < lastSymbol.length(); k++) {
      byte symbol = (byte) random.nextInt(Modulation.QPSK.order());
      lastSymbol.set(k, Modulation.QPSK.re(symbol), Modulation.QPSK.im(symbol));
    }
  }

  /** Sends the next frame. */
  public Transmission send(Link link, Conditions conditions) {
    if (link.bandwidth() != bandwidth) {
      throw new IllegalArgumentException("the link's bandwidth is not " + bandwidth.prb() + " PRB");
    }
    if (multipath == null || profile == null || !profile.sameChannel(conditions.profile())) {
      profile = conditions.profile();
      multipath = new Multipath(bandwidth, profile.taps());
      fading = null;
    }
    if (fading == null) {
      fading = profile.newFading(random, trainAnywhere);
    }
    byte[] symbols = randomSymbols(link.modulation());
    ResourceMapper.map(link, symbols, sent);
    multipath.send(lastSymbol, sent, fading, conditions.speedKmh(), samples, channel);
    sent.row(Bandwidth.SYMBOLS - 1).copyTo(0, lastSymbol, 0, lastSymbol.length());
    offsetCarrier(conditions.cfoHz());
    addNoise(conditions.noisePower());
    return new Transmission(link, conditions, symbols, samples, channel);
  }

  private byte[] randomSymbols(Modulation modulation) {
    byte[] symbols = new byte[bandwidth.dataElements()];
    random.nextBytes(symbols);
    byte mask = (byte) (modulation.order() - 1);
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] &= mask;
    }
    return symbols;
  }

  private void offsetCarrier(double cfoHz) {
    Oscillator.fill(tone, phase, 2 * Math.PI * cfoHz / bandwidth.sampleRateHz());
    samples.multiply(tone);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      channel.row(symbol).rotate(phase);
    }
    phase = (phase + 2 * Math.PI * cfoHz * Bandwidth.FRAME_SECONDS) % (2 * Math.PI);
  }

  private void addNoise(double power) {
    NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    double deviation = Math.sqrt(power / 2);
    float[] re = samples.re();
    float[] im = samples.im();
    for (int n = 0; n < re.length; n++) {
      re[n] += (float) (deviation * gaussian.sample());
      im[n] += (float) (deviation * gaussian.sample());
    }
  }
}
