package peil.ofdm;

import java.util.Random;

/** A frame through a simple channel, for tests that cannot use the simulator. */
public final class TestSignal {
  public final Link link;
  public final byte[] symbols;
  public final ComplexVector samples;

  /** A frame through two steady paths, with a CFO and with noise of the given deviation. */
  public TestSignal(Link link, double cfoHz, double noise, long seed) {
    this.link = link;
    Random random = new Random(seed);
    Bandwidth bandwidth = link.bandwidth();
    symbols = new byte[bandwidth.dataElements()];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = (byte) random.nextInt(link.modulation().order());
    }
    Grid grid = Grid.of(bandwidth);
    ResourceMapper.map(link, symbols, grid);

    ComplexVector channel = new ComplexVector(bandwidth.subcarriers());
    new Tap(400, 1).respond(bandwidth, channel);
    channel.scale(0.3f);
    for (int k = 0; k < channel.length(); k++) {
      channel.re()[k] += 1;
    }
    channel.rotate(7 * random.nextDouble());

    samples = new ComplexVector(bandwidth.samplesPerFrame());
    ComplexVector body = new ComplexVector(bandwidth.fftSize());
    OfdmTransform transform = new OfdmTransform(bandwidth);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      grid.row(symbol).multiply(channel);
      transform.modulate(grid.row(symbol), body);
      int prefix = bandwidth.prefixLength(symbol);
      body.copyTo(0, samples, bandwidth.bodyStart(symbol), body.length());
      body.copyTo(body.length() - prefix, samples, bandwidth.bodyStart(symbol) - prefix, prefix);
    }
    ComplexVector tone = new ComplexVector(samples.length());
    for (int n = 0; n < tone.length(); n++) {
      tone.setPolar(n, 1, 2 * Math.PI * cfoHz * n / bandwidth.sampleRateHz());
    }
    samples.multiply(tone);
    for (int n = 0; n < tone.length(); n++) {
      samples.re()[n] += (float) (noise * random.nextGaussian());
      samples.im()[n] += (float) (noise * random.nextGaussian());
    }
  }
}
