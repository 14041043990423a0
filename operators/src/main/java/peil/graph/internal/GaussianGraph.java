package peil.graph.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.equalizer.GaussianOperator;
import peil.estimator.Architecture;
import peil.estimator.Comb;
import peil.estimator.CombNetwork;
import peil.estimator.Network;
import peil.graph.ChannelGraph;
import peil.graph.Sampling;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.tensor.ComplexOperand;
import peil.tensor.WeightInputs;

/** {@code peil-gaussian}: the network, then {@link GaussianOperator} written as a graph. */
public final class GaussianGraph implements ChannelGraph {
  private final Ops tf;
  private final CombNetwork network;
  private final KernelGraph kernel;
  private final ComplexOperand channel;

  public GaussianGraph(Architecture architecture, Ops tf, Sampling sampling) {
    this.tf = tf;
    network = CombNetwork.of(architecture, tf);
    kernel = new KernelGraph(tf, sampling);
    Operand<TFloat32> gate = perFrame(tf.math.sigmoid(network.heads().gateLogit()));
    Operand<TFloat32> backAtPilots =
        tf.math.mul(
            network.heads().cfoHz(),
            radiansPerHz(IntStream.range(0, PilotPattern.ROWS).map(PilotPattern::symbol), -1));
    Operand<TFloat32> forward =
        tf.math.mul(
            perFrame(network.heads().cfoHz()),
            tf.reshape(radiansPerHz(IntStream.range(0, Bandwidth.SYMBOLS), 1), tf.array(-1, 1)));

    ComplexOperand proxy =
        complex(network.input().operand(), PilotPattern.ROWS)
            .times(tf, complex(network.heads().scale(), PilotPattern.ROWS))
            .times(tf, ComplexOperand.phasor(tf, backAtPilots))
            .map(kernel::smoothPilots);
    ComplexOperand prior =
        complex(network.heads().prior(), Bandwidth.SYMBOLS).map(kernel::smoothComb);
    channel =
        proxy
            .times(tf, gate)
            .plus(tf, prior.times(tf, tf.math.sub(tf.constant(1f), gate)))
            .times(tf, ComplexOperand.phasor(tf, forward));
  }

  private ComplexOperand complex(Operand<TFloat32> tensor, int channels) {
    return new ComplexOperand(
        Network.channels(tf, tensor, 0, channels),
        Network.channels(tf, tensor, channels, channels));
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
  public WeightInputs weights() {
    return network.weights();
  }

  @Override
  public ComplexOperand channel() {
    return channel;
  }

  @Override
  public Operand<TFloat32> cfoHz() {
    return network.heads().cfoHz();
  }

  @Override
  public void feed(PilotPattern pattern, List<Grid> pilots, Session.Runner runner) {
    Comb comb = new Comb(pattern);
    int size = comb.teeth() * Comb.CHANNELS;
    float[] input = new float[pilots.size() * size];
    for (int i = 0; i < pilots.size(); i++) {
      comb.spread(pilots.get(i), input, i * size);
    }
    network.input().resize(pilots.size(), 1, comb.teeth(), Comb.CHANNELS).write(input);
    network.feed(runner);
    kernel.feed(pattern, runner);
  }

  @Override
  public void close() {
    network.close();
    kernel.close();
  }
}
