package peil.tensor;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.buffer.FloatDataBuffer;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;

/** A float placeholder with the tensor that feeds it, which is reused while its shape stays. */
public final class Input implements AutoCloseable {
  private final Placeholder<TFloat32> placeholder;
  private final Map<Shape, TFloat32> tensors = new HashMap<>();
  private @Nullable TFloat32 current;

  /** Adds a placeholder to the graph; −1 stands for an extent that varies. */
  public Input(Ops tf, long... shape) {
    placeholder = tf.placeholder(TFloat32.class, Placeholder.shape(Shape.of(shape)));
  }

  public Operand<TFloat32> operand() {
    return placeholder;
  }

  /** Makes the input this shape, and returns its memory to be written. */
  public FloatDataBuffer resize(long... shape) {
    if (tensors.size() > 8) {
      close();
    }
    current = tensors.computeIfAbsent(Shape.of(shape), TFloat32::tensorOf);
    return current.asRawTensor().data().asFloats();
  }

  /** Feeds what was last written. */
  public void feed(Session.Runner runner) {
    runner.feed(placeholder, Objects.requireNonNull(current, "the input was never written"));
  }

  @Override
  public void close() {
    tensors.values().forEach(TFloat32::close);
    tensors.clear();
    current = null;
  }
}
