package peil.estimator;

import java.util.List;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;
import peil.ofdm.Bandwidth;

/** A network that convolves along the {@link Comb}, and feeds the Gaussian operator. */
public abstract class CombNetwork extends Network {
  /** Channels of {@link #prior}: the real parts of 14 symbols, then the imaginary parts. */
  static final int PRIOR_CHANNELS = 2 * Bandwidth.SYMBOLS;

  static final int WIDTH = 32;
  static final float CFO_UNIT_HZ = 100;
  static final Layer FIRST = Layer.of("conv1", 5, Comb.CHANNELS, WIDTH);
  static final Layer SECOND = Layer.of("conv2", 5, WIDTH, WIDTH);
  static final Layer THIRD = Layer.of("conv3", 5, WIDTH, WIDTH);
  static final Layer PRIOR = Layer.of("prior", 1, WIDTH, PRIOR_CHANNELS);
  static final Layer SCALE = Layer.of("scale", 1, WIDTH, Comb.CHANNELS);
  static final TensorSpec LINEAR =
      TensorSpec.of("linear/kernel", 1, 9, Comb.CHANNELS, PRIOR_CHANNELS);

  /**
   * The network's outputs, each with the frames on its first axis.
   *
   * @param prior H_prior, [frames, 1, teeth, 28]
   * @param scale H_scale, laid out as the input
   * @param cfoHz the CFO that is left, [frames, 1, 1, 1]
   * @param gateLogit the logit of λ, [frames, 1, 1, 1]
   */
  public record Heads(
      Operand<TFloat32> prior,
      Operand<TFloat32> scale,
      Operand<TFloat32> cfoHz,
      Operand<TFloat32> gateLogit) {}

  CombNetwork(Ops tf, List<TensorSpec> layout) {
    super(tf, layout, Comb.CHANNELS);
  }

  /** Adds the network of an architecture to a graph. */
  public static CombNetwork of(Architecture architecture, Ops tf) {
    return architecture == Architecture.SUPERVISED_AGM
        ? new AgmNetwork(tf)
        : new GaussianNetwork(tf);
  }

  public abstract Heads heads();

  /** The first two convolutions; the second is residual. */
  final Operand<TFloat32> trunk() {
    return residual(SECOND, tf.nn.relu(apply(FIRST, input().operand())));
  }

  final Operand<TFloat32> residual(Layer layer, Operand<TFloat32> features) {
    return tf.math.add(features, tf.nn.relu(apply(layer, features)));
  }

  /** A head for each tooth, and a linear path from the input. */
  final Operand<TFloat32> prior(Operand<TFloat32> features) {
    return tf.math.add(apply(PRIOR, features), convolve(LINEAR, input().operand()));
  }

  /** A head for each tooth, which starts at 1. */
  final Operand<TFloat32> scale(Operand<TFloat32> features) {
    return tf.nn.biasAdd(apply(SCALE, features), tf.constant(new float[] {1, 1, 1, 1, 0, 0, 0, 0}));
  }

  @Override
  final List<Operand<TFloat32>> outputs() {
    Heads heads = heads();
    return List.of(
        tf.linalg.transpose(heads.prior, tf.array(0, 1, 3, 2)),
        heads.scale,
        heads.cfoHz,
        heads.gateLogit);
  }
}
