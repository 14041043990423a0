package peil.graph.internal;

import java.util.List;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TInt32;

/** Products whose sizes are known only when the graph runs. */
final class Shapes {
  private Shapes() {}

  /**
   * [frames, …, rows, inner] times [inner, columns], as one product; gives [frames, rows, columns].
   */
  static Operand<TFloat32> timesMatrix(
      Ops tf, Operand<TFloat32> frames, int rows, Operand<TFloat32> matrix) {
    Operand<TInt32> shape = tf.shape(matrix);
    Operand<TFloat32> flat =
        tf.reshape(
            frames,
            tf.concat(
                List.of(tf.array(-1), tf.slice(shape, tf.array(0), tf.array(1))), tf.constant(0)));
    return tf.reshape(
        tf.linalg.matMul(flat, matrix),
        tf.concat(
            List.of(tf.array(-1, rows), tf.slice(shape, tf.array(1), tf.array(1))),
            tf.constant(0)));
  }
}
