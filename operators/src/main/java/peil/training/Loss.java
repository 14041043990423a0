package peil.training;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Output;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.estimator.Architecture;
import peil.graph.ChannelGraph;
import peil.tensor.Device;
import peil.tensor.Sessions;

/**
 * The reconstruction loss of an architecture, and its gradient: the network, the fixed operator,
 * then the error of the symbols. Not thread-safe.
 */
public final class Loss implements AutoCloseable {
  private final Graph graph = new Graph();
  private final ChannelGraph estimate;
  private final SymbolError error;
  private final Operand<TFloat32> loss;
  private final List<Output<?>> gradients;
  private final Session session;

  public Loss(Architecture architecture, Device device) {
    Ops tf = device.ops(graph);
    estimate = ChannelGraph.of(architecture, tf, Example.SAMPLING);
    error = new SymbolError(tf);
    Operand<TFloat32> byFrame = error.of(estimate.channel());
    // Over a wide mix of channels, the log keeps the noisy frames from drowning the clean ones.
    loss =
        tf.math.mean(
            architecture == Architecture.WIENER ? tf.math.log(byFrame) : byFrame, tf.constant(0));
    gradients = tf.gradients(loss, estimate.weights().operands()).dy();
    session = Sessions.open(graph, device);
  }

  /**
   * The loss over frames of one pilot pattern.
   *
   * @param gradient receives the loss's slope for each weight; null to skip that work
   */
  public float evaluate(float[] weights, List<Example> batch, float @Nullable [] gradient) {
    estimate.weights().set(weights);
    Session.Runner runner = session.runner().fetch(loss);
    estimate.feed(batch.get(0).link.pilots(), batch.stream().map(Example::pilots).toList(), runner);
    error.feed(batch, runner);
    if (gradient != null) {
      gradients.forEach(runner::fetch);
    }
    try (Result result = runner.run()) {
      for (int i = 1, at = 0; gradient != null && i < result.size(); i++) {
        at += Sessions.read(result.get(i), gradient, at);
      }
      return ((TFloat32) result.get(0)).getFloat();
    }
  }

  @Override
  public void close() {
    session.close();
    estimate.close();
    error.close();
    graph.close();
  }
}
