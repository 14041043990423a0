package peil.estimator;

import java.util.List;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.TensorSpec;
import peil.tensor.Input;
import peil.tensor.WeightInputs;

/** An estimator's network, as part of a TensorFlow graph. It convolves along one axis. */
public abstract class Network implements AutoCloseable {
  final Ops tf;
  private final WeightInputs weights;
  private final Input input;

  Network(Ops tf, List<TensorSpec> layout, int channels) {
    this.tf = tf;
    weights = new WeightInputs(tf, layout);
    input = new Input(tf, -1, 1, -1, channels);
  }

  /** Some of the channels of a tensor of [frames, 1, positions, channels]. */
  public static Operand<TFloat32> channels(Ops tf, Operand<TFloat32> tensor, int first, int count) {
    return tf.slice(tensor, tf.array(0, 0, 0, first), tf.array(-1, -1, -1, count));
  }

  public WeightInputs weights() {
    return weights;
  }

  /** [frames, 1, positions, channels]. */
  public Input input() {
    return input;
  }

  /** What the operator takes, each with the frames on its first axis. */
  abstract List<Operand<TFloat32>> outputs();

  /** Feeds the weights and the input. */
  public void feed(Session.Runner runner) {
    weights.feed(runner);
    input.feed(runner);
  }

  final Operand<TFloat32> apply(Layer layer, Operand<TFloat32> values) {
    return tf.nn.biasAdd(convolve(layer.kernel(), values), weights.get(layer.bias()));
  }

  final Operand<TFloat32> convolve(TensorSpec kernel, Operand<TFloat32> values) {
    return tf.nn.conv2d(values, weights.get(kernel), List.of(1L, 1L, 1L, 1L), "SAME");
  }

  /**
   * A layer of length 1, averaged over the positions. Averaging first would be less work, but
   * TensorFlow would then round a frame alone differently from one in a batch.
   */
  final Operand<TFloat32> pool(Layer layer, Operand<TFloat32> values) {
    Operand<TFloat32> byChannel = tf.linalg.transpose(apply(layer, values), tf.array(0, 1, 3, 2));
    return tf.expandDims(tf.math.mean(byChannel, tf.constant(3)), tf.constant(1));
  }

  @Override
  public void close() {
    weights.close();
    input.close();
  }
}
