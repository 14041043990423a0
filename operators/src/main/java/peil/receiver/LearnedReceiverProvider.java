package peil.receiver;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.tensorflow.op.Ops;
import peil.graph.ChannelGraph;
import peil.graph.Sampling;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.model.TensorSpec;
import peil.receiver.internal.GraphChannel;
import peil.tensor.Device;

/**
 * Adds a receiver with weights. From its graph, peil trains it, decodes with it and fine-tunes it.
 * Its models hold the weights alone, under the receiver's name.
 */
public interface LearnedReceiverProvider extends ReceiverProvider {
  /** So that a model fits in one Kafka record. */
  int MAX_WEIGHTS = 200_000;

  /** The tensors of its models, in order. */
  List<TensorSpec> layout();

  /** The weights to train from: the tensors one after another, each row-major. */
  float[] initialWeights(long seed);

  /**
   * Adds the network and its fixed operator to a graph. It may be called several times for one
   * graph, and every tensor of the layout must reach the channel.
   */
  ChannelGraph graph(Ops tf, Sampling sampling);

  TrainingRecipe recipe();

  /**
   * The model to start with: unless overridden, the resource {@code NAME.model} beside the class.
   */
  default Optional<Model> shippedModel() {
    try (InputStream in = getClass().getResourceAsStream(name() + ".model")) {
      return in == null ? Optional.empty() : Optional.of(ModelCodec.decode(in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  default Model untrained(long seed) {
    return new Model(name(), 1, 0, "untrained", layout(), initialWeights(seed));
  }

  /** The shipped model, or without one the untrained weights. */
  default Model startingModel() {
    return shippedModel().orElseGet(() -> untrained(1));
  }

  /** Opens an estimator with a model that fits. Unless overridden, it runs the graph. */
  default ChannelEstimator estimator(Model model, Device device) {
    return new GraphChannel(this, model, device);
  }

  @Override
  default ChannelEstimator estimator(Device device) {
    return estimator(startingModel(), device);
  }

  @Override
  default boolean usesTensorFlow() {
    return true;
  }
}
