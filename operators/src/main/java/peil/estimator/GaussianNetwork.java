package peil.estimator;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;
import peil.ofdm.Bandwidth;
import peil.tensor.Input;
import peil.tensor.WeightInputs;

/**
 * The paper's estimator as a TensorFlow graph: three convolutions along frequency, the last two
 * residual, then a head for each tooth and a head for the whole frame. A linear path leads from the
 * input straight to the prior. Nothing in it depends on the bandwidth.
 */
public final class GaussianNetwork implements AutoCloseable {
  public static final String NAME = "peil-gaussian";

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

  /** The tensors of a model for this network, in order. */
  public static final List<TensorSpec> LAYOUT =
      Stream.concat(
              Stream.of(FIRST, SECOND, THIRD, PRIOR, SCALE, FRAME)
                  .flatMap(layer -> Stream.of(layer.kernel, layer.bias)),
              Stream.of(LINEAR))
          .toList();

  private final Ops tf;
  private final WeightInputs weights;
  private final Input pilots;
  private final Operand<TFloat32> prior;
  private final Operand<TFloat32> scale;
  private final Operand<TFloat32> cfoHz;
  private final Operand<TFloat32> gate;

  /** Adds the network to a graph. */
  public GaussianNetwork(Ops tf) {
    this.tf = tf;
    weights = new WeightInputs(tf, LAYOUT);
    pilots = new Input(tf, -1, 1, -1, Comb.CHANNELS);

    Operand<TFloat32> features = tf.nn.relu(apply(FIRST, pilots.operand()));
    features = tf.math.add(features, tf.nn.relu(apply(SECOND, features)));
    features = tf.math.add(features, tf.nn.relu(apply(THIRD, features)));

    prior = tf.math.add(apply(PRIOR, features), convolve(LINEAR, pilots.operand()));
    scale = tf.math.add(apply(SCALE, features), tf.constant(new float[] {1, 1, 1, 1, 0, 0, 0, 0}));
    Operand<TFloat32> frame =
        apply(
            FRAME,
            tf.math.mean(features, tf.constant(2), org.tensorflow.op.math.Mean.keepDims(true)));
    cfoHz = tf.math.mul(channels(tf, frame, 0, 1), tf.constant(CFO_UNIT_HZ));
    gate = tf.math.sigmoid(channels(tf, frame, 1, 1));
  }

  /** Weights to train from: random convolutions, and heads that leave the pilots as they are. */
  public static float[] initialWeights(long seed) {
    Random random = new Random(seed);
    FloatBuffer weights = FloatBuffer.allocate(TensorSpec.totalSize(LAYOUT));
    for (TensorSpec spec : LAYOUT) {
      boolean hidden = List.of(FIRST.kernel, SECOND.kernel, THIRD.kernel).contains(spec);
      double deviation = hidden ? Math.sqrt((double) WIDTH / spec.size()) : 0;
      for (int i = spec.size(); i > 0; i--) {
        weights.put((float) (deviation * random.nextGaussian()));
      }
    }
    return weights.array();
  }

  /** Some of the channels of a tensor of [frames, 1, teeth, channels]. */
  public static Operand<TFloat32> channels(Ops tf, Operand<TFloat32> tensor, int first, int count) {
    return tf.slice(tensor, tf.array(0, 0, 0, first), tf.array(-1, -1, -1, count));
  }

  public WeightInputs weights() {
    return weights;
  }

  /** The input, [frames, 1, teeth, 8], as {@link Comb#spread} lays it out. */
  public Input pilots() {
    return pilots;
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
    return gate;
  }

  /** Feeds the weights and the pilots. */
  public void feed(Session.Runner runner) {
    weights.feed(runner);
    pilots.feed(runner);
  }

  private Operand<TFloat32> apply(Layer layer, Operand<TFloat32> input) {
    return tf.nn.biasAdd(convolve(layer.kernel, input), weights.get(layer.bias));
  }

  private Operand<TFloat32> convolve(TensorSpec kernel, Operand<TFloat32> input) {
    return tf.nn.conv2d(input, weights.get(kernel), List.of(1L, 1L, 1L, 1L), "SAME");
  }

  @Override
  public void close() {
    weights.close();
    pilots.close();
  }

  private record Layer(TensorSpec kernel, TensorSpec bias) {
    static Layer of(String name, int length, int inputs, int outputs) {
      return new Layer(
          TensorSpec.of(name + "/kernel", 1, length, inputs, outputs),
          TensorSpec.of(name + "/bias", outputs));
    }
  }
}
