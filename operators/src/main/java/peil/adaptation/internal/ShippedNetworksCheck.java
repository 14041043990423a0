package peil.adaptation.internal;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import peil.estimator.Architecture;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.OfdmTransform;
import peil.ofdm.ResourceMapper;
import peil.receiver.Receiver;
import peil.receiver.ReceiverCatalog;
import peil.tensor.Device;
import peil.tensor.internal.DeviceCheck;
import peil.training.Example;
import peil.training.Loss;

/**
 * Decodes a frame and takes a training step with each network, and holds the results against the
 * CPU's. TensorFlow compiles some of their operations for a GPU only when they first run.
 */
public final class ShippedNetworksCheck implements DeviceCheck {
  /** Wide enough for TensorFloat-32. */
  private static final double TOLERANCE = 0.1;

  private static final Link LINK = new Link(Bandwidth.PRB_6, Modulation.QPSK, 0, 0);

  /** For {@link java.util.ServiceLoader}. */
  public ShippedNetworksCheck() {}

  @Override
  public void run(Device device) {
    Random random = new Random(1);
    byte[] symbols = new byte[LINK.bandwidth().dataElements()];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = (byte) random.nextInt(LINK.modulation().order());
    }
    Observation observed = new FrontEnd().observe(samples(symbols, random), LINK, 0);
    for (Architecture architecture : Architecture.values()) {
      Model model = ModelCodec.shipped(architecture.label());
      compare(architecture.label() + "'s symbols", on -> decode(model, observed, on), device);
      compare(
          architecture.label() + "'s gradient",
          on -> gradient(model, new Example(observed, symbols), on),
          device);
    }
  }

  /** A frame through a flat channel, at an SNR of 17 dB. */
  private static ComplexVector samples(byte[] symbols, Random random) {
    Bandwidth bandwidth = LINK.bandwidth();
    Grid grid = Grid.of(bandwidth);
    ResourceMapper.map(LINK, symbols, grid);
    ComplexVector samples = new ComplexVector(bandwidth.samplesPerFrame());
    ComplexVector body = new ComplexVector(bandwidth.fftSize());
    OfdmTransform transform = new OfdmTransform(bandwidth);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      transform.modulate(grid.row(symbol), body);
      body.copyTo(0, samples, bandwidth.bodyStart(symbol), body.length());
    }
    for (int n = 0; n < samples.length(); n++) {
      samples.re()[n] += (float) (0.1 * random.nextGaussian());
      samples.im()[n] += (float) (0.1 * random.nextGaussian());
    }
    return samples;
  }

  private static float[] decode(Model model, Observation observed, Device device) {
    try (Receiver receiver = ReceiverCatalog.onClassPath().forModel(model).open(model, 0, device)) {
      return receiver.receive(observed).equalized().re().clone();
    }
  }

  private static float[] gradient(Model model, Example example, Device device) {
    float[] weights = model.weights();
    float[] gradient = new float[weights.length];
    try (Loss loss = new Loss(Architecture.of(model), device)) {
      loss.evaluate(weights, List.of(example), gradient);
    }
    return gradient;
  }

  static void compare(String what, Function<Device, float[]> work, Device device) {
    float[] found = work.apply(device);
    float[] expected = work.apply(Device.CPU);
    double error = 0;
    double energy = 0;
    for (int i = 0; i < expected.length; i++) {
      error += Math.pow(found[i] - expected[i], 2);
      energy += Math.pow(expected[i], 2);
    }
    if (!(error < TOLERANCE * TOLERANCE * energy)) {
      throw new IllegalStateException("it and the CPU disagree on " + what);
    }
  }
}
