package peil.estimator;

import java.util.List;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;

/**
 * The paper's estimator as a TensorFlow graph: three convolutions along frequency, the last two
 * residual, then a head for each tooth and a head for the whole frame. Nothing in it depends on the
 * bandwidth.
 */
final class GaussianNetwork extends CombNetwork {

  private static final Layer FRAME = Layer.of("frame", 1, WIDTH, 2);

  static final List<TensorSpec> LAYOUT =
      Stream.concat(Layer.tensors(FIRST, SECOND, THIRD, PRIOR, SCALE, FRAME), Stream.of(LINEAR))
          .toList();

  private final Heads heads;

  GaussianNetwork(Ops tf) {
    super(tf, LAYOUT);
    Operand<TFloat32> features = residual(THIRD, trunk());

    Operand<TFloat32> frame = pool(FRAME, features);
    heads =
        new Heads(
            prior(features),
            scale(features),
            tf.math.mul(channels(tf, frame, 0, 1), tf.constant(CFO_UNIT_HZ)),
            channels(tf, frame, 1, 1));
  }

  @Override
  public Heads heads() {
    return heads;
  }
}
