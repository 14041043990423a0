package peil.ofdm;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementLayout;
import peil.ofdm.internal.ElementMap;
import peil.ofdm.internal.GridMapper;

/** A frame through a simple channel, for tests that cannot use the simulator. */
public final class TestSignal {
  public final Link link;
  public final byte[] symbols;
  public final ComplexVector samples;

  /** A frame through two steady paths, with a CFO and with noise of the given deviation. */
  public TestSignal(Link link, double cfoHz, double noise, long seed) {
    this(link, ElementMap.of(link), cfoHz, noise, seed);
  }

  /** The same, with the elements of any map. Each port has paths of its own. */
  public TestSignal(Link link, ElementMap map, double cfoHz, double noise, long seed) {
    this.link = link;
    Random random = new Random(seed);
    Bandwidth bandwidth = link.bandwidth();
    symbols = new byte[bandwidth.dataElements()];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = (byte) random.nextInt(link.modulation().order());
    }
    ElementLayout layout = map.layout();
    for (int i = 0; i < Bandwidth.SYMBOLS * bandwidth.subcarriers(); i++) {
      Element.Data data = map.data(i / bandwidth.subcarriers(), i % bandwidth.subcarriers());
      if (data != null && data.modulation() != link.modulation()) {
        symbols[layout.offset(i / bandwidth.subcarriers(), i % bandwidth.subcarriers())] =
            (byte) random.nextInt(data.modulation().order());
      }
    }
    List<Grid> ports = Stream.generate(() -> Grid.of(bandwidth)).limit(link.ports()).toList();
    GridMapper.map(map, symbols, ports);
    Grid grid = Grid.of(bandwidth);
    for (int port = 0; port < ports.size(); port++) {
      ComplexVector channel = new ComplexVector(bandwidth.subcarriers());
      new Tap(400 + 700 * port, 1).respond(bandwidth, channel);
      channel.scale(0.3f);
      for (int k = 0; k < channel.length(); k++) {
        channel.re()[k] += 1;
      }
      channel.rotate(7 * random.nextDouble(), 1f / (1 + port));
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        ports.get(port).row(symbol).multiply(channel);
        grid.row(symbol).addScaled(ports.get(port).row(symbol), 1);
      }
    }

    samples = new ComplexVector(bandwidth.samplesPerFrame());
    ComplexVector body = new ComplexVector(bandwidth.fftSize());
    OfdmTransform transform = new OfdmTransform(bandwidth);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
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
