package peil.training;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Output;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.ndarray.buffer.FloatDataBuffer;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.equalizer.GaussianOperator;
import peil.estimator.Comb;
import peil.estimator.GaussianNetwork;
import peil.ofdm.Bandwidth;
import peil.ofdm.PilotPattern;
import peil.tensor.ComplexOperand;
import peil.tensor.Sessions;

/**
 * The reconstruction loss of {@code peil-gaussian} and its gradient: the network, then {@link
 * GaussianOperator} written as a graph, then the error of the symbols. Not thread-safe.
 */
final class GaussianLoss implements Loss {
  private final Graph graph = new Graph();
  private final Ops tf = Ops.create(graph);
  private final GaussianNetwork network = new GaussianNetwork(tf);
  private final KernelGraph kernel = new KernelGraph(tf);
  private final SymbolError error = new SymbolError(tf);
  private final Operand<TFloat32> loss = error.of(channel());
  private final List<Output<?>> gradients = tf.gradients(loss, network.weights().operands()).dy();
  private final Session session = Sessions.open(graph);

  private ComplexOperand channel() {
    Operand<TFloat32> gate = perFrame(network.gate());
    Operand<TFloat32> backAtPilots =
        tf.math.mul(
            network.cfoHz(),
            radiansPerHz(IntStream.range(0, PilotPattern.ROWS).map(PilotPattern::symbol), -1));
    Operand<TFloat32> forward =
        tf.math.mul(
            perFrame(network.cfoHz()),
            tf.reshape(radiansPerHz(IntStream.range(0, Bandwidth.SYMBOLS), 1), tf.array(-1, 1)));

    ComplexOperand proxy =
        complex(network.pilots().operand(), PilotPattern.ROWS)
            .times(tf, complex(network.scale(), PilotPattern.ROWS))
            .times(tf, ComplexOperand.phasor(tf, backAtPilots))
            .map(kernel::smoothPilots);
    ComplexOperand prior = complex(network.prior(), Bandwidth.SYMBOLS).map(kernel::smoothComb);
    return proxy
        .times(tf, gate)
        .plus(tf, prior.times(tf, tf.math.sub(tf.constant(1f), gate)))
        .times(tf, ComplexOperand.phasor(tf, forward));
  }

  private ComplexOperand complex(Operand<TFloat32> tensor, int channels) {
    return new ComplexOperand(
        GaussianNetwork.channels(tf, tensor, 0, channels),
        GaussianNetwork.channels(tf, tensor, channels, channels));
  }

  private Operand<TFloat32> perFrame(Operand<TFloat32> scalars) {
    return tf.reshape(scalars, tf.array(-1, 1, 1));
  }

  private Operand<TFloat32> radiansPerHz(IntStream symbols, int sign) {
    double[] radians =
        symbols.mapToDouble(symbol -> sign * GaussianOperator.radiansPerHz(symbol)).toArray();
    return tf.dtypes.cast(tf.constant(radians), TFloat32.class);
  }

  @Override
  public float evaluate(float[] weights, List<Example> batch, float @Nullable [] gradient) {
    Comb comb = new Comb(batch.get(0).link.pilots());
    float[] input = new float[comb.teeth() * Comb.CHANNELS];
    FloatDataBuffer pilots = network.pilots().resize(batch.size(), 1, comb.teeth(), Comb.CHANNELS);
    for (int i = 0; i < batch.size(); i++) {
      comb.spread(batch.get(i).pilots, input);
      pilots.offset((long) i * input.length).write(input);
    }
    network.weights().set(weights);

    Session.Runner runner = session.runner().fetch(loss);
    network.feed(runner);
    kernel.feed(comb.pilots(), runner);
    error.feed(batch, runner);
    if (gradient != null) {
      gradients.forEach(runner::fetch);
    }
    try (Result result = runner.run()) {
      for (int i = 1, at = 0; gradient != null && i < result.size(); i++) {
        at += Sessions.read(result.get(i), gradient, at);
      }
      return ((TFloat32) result.get(0)).getFloat();
    }
  }

  @Override
  public void close() {
    session.close();
    network.close();
    kernel.close();
    error.close();
    graph.close();
  }
}
