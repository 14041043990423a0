package peil.receiver.internal;

import java.util.List;
import java.util.Optional;
import peil.estimator.Architecture;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.model.TensorSpec;
import peil.receiver.ChannelEstimator;
import peil.receiver.LearnedReceiverProvider;
import peil.tensor.Device;

/**
 * What peil's own learned receivers share: an {@link Architecture}, and an operator in Java too.
 */
abstract class ShippedProvider implements LearnedReceiverProvider {
  final Architecture architecture;

  ShippedProvider(Architecture architecture) {
    this.architecture = architecture;
  }

  /**
   * The network in TensorFlow and the operator in Java, which on a CPU is faster than the graph.
   */
  abstract ChannelEstimator javaEstimator(Model model);

  @Override
  public final String name() {
    return architecture.label();
  }

  @Override
  public final List<TensorSpec> layout() {
    return architecture.layout();
  }

  @Override
  public final float[] initialWeights(long seed) {
    return architecture.untrained(seed).weights();
  }

  @Override
  public final Optional<Model> shippedModel() {
    return Optional.of(ModelCodec.shipped(name()));
  }

  @Override
  public final ChannelEstimator estimator(Model model, Device device) {
    return device.wholeGraph()
        ? LearnedReceiverProvider.super.estimator(model, device)
        : javaEstimator(model);
  }
}
