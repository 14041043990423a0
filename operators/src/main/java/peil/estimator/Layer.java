package peil.estimator;

import java.util.stream.Stream;
import peil.model.TensorSpec;

/** The weights of one convolution. */
record Layer(TensorSpec kernel, TensorSpec bias) {
  static Layer of(String name, int length, int inputs, int outputs) {
    return new Layer(
        TensorSpec.of(name + "/kernel", 1, length, inputs, outputs),
        TensorSpec.of(name + "/bias", outputs));
  }

  static Stream<TensorSpec> tensors(Layer... layers) {
    return Stream.of(layers).flatMap(layer -> Stream.of(layer.kernel, layer.bias));
  }
}
