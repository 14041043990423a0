package peil.estimator;

import java.util.List;
import java.util.function.IntFunction;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;

/**
 * The estimator of {@code peil-wiener}: three convolutions along delay, over a {@link
 * DelaySpectrum}. The second also sees the first's mean over all delays. Its heads correct the
 * measured powers into a prior variance for each coefficient and a noise level, and choose the
 * Doppler spread of the {@link TimeModes}.
 */
public final class WienerNetwork extends Network {
  private static final int WIDTH = 24;

  /** The log of noise over prior variance is kept within ± this. */
  private static final float LOG_LIMIT = 14;

  private static final Layer FIRST = Layer.of("conv1", 5, DelaySpectrum.CHANNELS, WIDTH);
  private static final Layer SECOND = Layer.of("conv2", 5, WIDTH, WIDTH);
  private static final Layer THIRD = Layer.of("conv3", 5, WIDTH, WIDTH);
  private static final Layer CONTEXT = Layer.of("conv4", 1, WIDTH, WIDTH);
  private static final Layer VARIANCE = Layer.of("variance", 1, WIDTH, TimeModes.COUNT);
  private static final Layer FRAME = Layer.of("frame", 1, WIDTH, 2);

  static final List<TensorSpec> LAYOUT =
      Layer.tensors(FIRST, SECOND, THIRD, CONTEXT, VARIANCE, FRAME).toList();

  private final Operand<TFloat32> ridge;
  private final Operand<TFloat32> spreadLogit;

  /** Adds the network to a graph. */
  public WienerNetwork(Ops tf) {
    super(tf, LAYOUT, DelaySpectrum.CHANNELS);
    Operand<TFloat32> spectrum = input().operand();
    Operand<TFloat32> features = tf.nn.relu(apply(FIRST, spectrum));
    Operand<TFloat32> context = pool(CONTEXT, features);
    features = tf.math.add(features, tf.nn.relu(tf.math.add(apply(SECOND, features), context)));
    features = tf.math.add(features, tf.nn.relu(apply(THIRD, features)));
    Operand<TFloat32> frame = pool(FRAME, features);

    Operand<TFloat32> logVariance =
        tf.math.add(channels(tf, spectrum, 0, TimeModes.COUNT), apply(VARIANCE, features));
    Operand<TFloat32> logNoise =
        tf.math.add(
            channels(tf, spectrum, DelaySpectrum.NOISE_CHANNEL, 1), channels(tf, frame, 0, 1));
    Operand<TFloat32> bounded =
        tf.math.tanh(
            tf.math.mul(
                tf.math.sub(logNoise, logVariance),
                tf.constant(DelaySpectrum.LOG_UNIT / LOG_LIMIT)));
    ridge =
        tf.linalg.transpose(
            tf.math.exp(tf.math.mul(bounded, tf.constant(LOG_LIMIT))), tf.array(0, 1, 3, 2));
    // The power of the linear mode over that of the constant one grows with the Doppler squared.
    IntFunction<Operand<TFloat32>> total =
        mode ->
            tf.slice(
                spectrum,
                tf.array(0, 0, 0, DelaySpectrum.TOTALS_CHANNEL + mode),
                tf.array(-1, 1, 1, 1));
    Operand<TFloat32> logRatio = tf.math.sub(total.apply(1), total.apply(0));
    spreadLogit =
        tf.math.add(
            channels(tf, frame, 1, 1), tf.math.mul(logRatio, tf.constant(DelaySpectrum.LOG_UNIT)));
  }

  /** The noise over each coefficient's prior variance, [frames, 1, mode, delay]. */
  public Operand<TFloat32> ridge() {
    return ridge;
  }

  /** The Doppler spread, from 0 to 1, [frames, 1, 1, 1]. */
  public Operand<TFloat32> spread() {
    return tf.math.sigmoid(spreadLogit);
  }

  @Override
  List<Operand<TFloat32>> outputs() {
    return List.of(ridge, spreadLogit);
  }
}
