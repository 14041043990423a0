package peil.tensor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.model.Model;
import peil.model.TensorSpec;

/**
 * A network's weights as inputs of its graph, not as variables in it. A run then sees one whole
 * model, and changing the model is a copy of a few kilobytes.
 */
public final class WeightInputs implements AutoCloseable {
  private final Map<TensorSpec, Input> inputs = new LinkedHashMap<>();

  private @Nullable Model loaded;

  public WeightInputs(Ops tf, List<TensorSpec> layout) {
    for (TensorSpec spec : layout) {
      inputs.put(spec, new Input(tf, extents(spec)));
    }
  }

  public Operand<TFloat32> get(TensorSpec spec) {
    return Objects.requireNonNull(inputs.get(spec)).operand();
  }

  /** All the weights, in the order of the layout. */
  public List<Operand<TFloat32>> operands() {
    return inputs.values().stream().map(Input::operand).toList();
  }

  /** Takes a model's weights, unless it has them already. */
  public void use(Model model) {
    if (loaded == null || !model.sameWeights(loaded)) {
      set(model.weights());
    }
    loaded = model;
  }

  /** Takes the tensors one after another from {@code weights}. */
  public void set(float[] weights) {
    loaded = null;
    int at = 0;
    for (Map.Entry<TensorSpec, Input> entry : inputs.entrySet()) {
      int size = entry.getKey().size();
      entry.getValue().resize(extents(entry.getKey())).write(weights, at, size);
      at += size;
    }
  }

  public void feed(Session.Runner runner) {
    inputs.values().forEach(input -> input.feed(runner));
  }

  private static long[] extents(TensorSpec spec) {
    return spec.shape().stream().mapToLong(Integer::longValue).toArray();
  }

  @Override
  public void close() {
    inputs.values().forEach(Input::close);
  }
}
