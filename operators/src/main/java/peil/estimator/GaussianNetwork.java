package peil.estimator;

import java.util.List;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;
import peil.ofdm.Bandwidth;

/**
 * The paper's estimator as a TensorFlow graph: three convolutions along frequency, the last two
 * residual, then a head for each tooth and a head for the whole frame. A linear path leads from the
 * input, as {@link Comb#spread} lays it out, straight to the prior. Nothing in it depends on the
 * bandwidth.
 */
public final class GaussianNetwork extends Network {
  /** Channels of {@link #prior}: the real parts of 14 symbols, then the imaginary parts. */
  static final int PRIOR_CHANNELS = 2 * Bandwidth.SYMBOLS;

  private static final int WIDTH = 32;
  private static final float CFO_UNIT_HZ = 100;
  private static final Layer FIRST = Layer.of("conv1", 5, Comb.CHANNELS, WIDTH);
  private static final Layer SECOND = Layer.of("conv2", 5, WIDTH, WIDTH);
  private static final Layer THIRD = Layer.of("conv3", 5, WIDTH, WIDTH);
  private static final Layer PRIOR = Layer.of("prior", 1, WIDTH, PRIOR_CHANNELS);
  private static final Layer SCALE = Layer.of("scale", 1, WIDTH, Comb.CHANNELS);
  private static final Layer FRAME = Layer.of("frame", 1, WIDTH, 2);
  private static final TensorSpec LINEAR =
      TensorSpec.of("linear/kernel", 1, 9, Comb.CHANNELS, PRIOR_CHANNELS);

  static final List<TensorSpec> LAYOUT =
      Stream.concat(Layer.tensors(FIRST, SECOND, THIRD, PRIOR, SCALE, FRAME), Stream.of(LINEAR))
          .toList();

  private final Operand<TFloat32> prior;
  private final Operand<TFloat32> scale;
  private final Operand<TFloat32> cfoHz;
  private final Operand<TFloat32> gateLogit;

  /** Adds the network to a graph. */
  public GaussianNetwork(Ops tf) {
    super(tf, LAYOUT, Comb.CHANNELS);
    Operand<TFloat32> features = tf.nn.relu(apply(FIRST, input().operand()));
    features = tf.math.add(features, tf.nn.relu(apply(SECOND, features)));
    features = tf.math.add(features, tf.nn.relu(apply(THIRD, features)));
    prior = tf.math.add(apply(PRIOR, features), convolve(LINEAR, input().operand()));
    scale =
        tf.nn.biasAdd(apply(SCALE, features), tf.constant(new float[] {1, 1, 1, 1, 0, 0, 0, 0}));
    Operand<TFloat32> frame = pool(FRAME, features);
    cfoHz = tf.math.mul(channels(tf, frame, 0, 1), tf.constant(CFO_UNIT_HZ));
    gateLogit = channels(tf, frame, 1, 1);
  }

  /** H_prior, [frames, 1, teeth, 28]. */
  public Operand<TFloat32> prior() {
    return prior;
  }

  /** H_scale, laid out as the input. */
  public Operand<TFloat32> scale() {
    return scale;
  }

  /** The CFO that is left, [frames, 1, 1, 1]. */
  public Operand<TFloat32> cfoHz() {
    return cfoHz;
  }

  /** λ, [frames, 1, 1, 1]. */
  public Operand<TFloat32> gate() {
    return tf.math.sigmoid(gateLogit);
  }

  @Override
  List<Operand<TFloat32>> outputs() {
    return List.of(tf.linalg.transpose(prior, tf.array(0, 1, 3, 2)), scale, cfoHz, gateLogit);
  }
}
