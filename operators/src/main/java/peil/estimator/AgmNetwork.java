package peil.estimator;

import java.util.List;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;

/**
 * After the abstract of Chen et al., "Attention Guided Multi-Task Network for Joint CFO and Channel
 * Estimation in OFDM Systems": a shared trunk, a CFO branch, and a channel branch whose feature
 * channels the CFO features reweight. Its heads feed the same operator as the others'.
 */
final class AgmNetwork extends CombNetwork {
  private static final int CFO_WIDTH = 16;

  private static final Layer CFO_BRANCH = Layer.of("conv4", 3, WIDTH, CFO_WIDTH);
  private static final Layer CFO = Layer.of("cfo", 1, CFO_WIDTH, 1);
  private static final Layer ATTENTION = Layer.of("attention", 1, CFO_WIDTH, WIDTH);
  private static final Layer GATE = Layer.of("gate", 1, WIDTH, 1);

  static final List<TensorSpec> LAYOUT =
      Stream.concat(
              Layer.tensors(FIRST, SECOND, THIRD, PRIOR, SCALE, GATE, CFO_BRANCH, CFO, ATTENTION),
              Stream.of(LINEAR))
          .toList();

  private final Heads heads;

  AgmNetwork(Ops tf) {
    super(tf, LAYOUT);
    Operand<TFloat32> shared = trunk();
    Operand<TFloat32> ofCfo = tf.nn.relu(apply(CFO_BRANCH, shared));
    Operand<TFloat32> weights =
        tf.math.mul(tf.math.sigmoid(pool(ATTENTION, ofCfo)), tf.constant(2f));
    Operand<TFloat32> cfoHz = tf.math.mul(pool(CFO, ofCfo), tf.constant(CFO_UNIT_HZ));
    Operand<TFloat32> ofChannel = tf.math.mul(residual(THIRD, shared), weights);
    heads = new Heads(prior(ofChannel), scale(ofChannel), cfoHz, pool(GATE, ofChannel));
  }

  @Override
  public Heads heads() {
    return heads;
  }
}
