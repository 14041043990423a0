package peil.training;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Output;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.types.TFloat32;
import peil.graph.ChannelGraph;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.tensor.Device;
import peil.tensor.Sessions;

/** An architecture's graph with a loss on its end, and the loss's gradient. Not thread-safe. */
public final class LossGraph implements AutoCloseable {
  private final Graph graph;
  private final ChannelGraph estimate;
  private final Operand<TFloat32> loss;
  private final List<Output<?>> gradients;
  private final Session session;

  /** Takes over the graph and the estimate, which it closes. */
  public LossGraph(Graph graph, Device device, ChannelGraph estimate, Operand<TFloat32> loss) {
    this.graph = graph;
    this.estimate = estimate;
    this.loss = loss;
    gradients = device.ops(graph).gradients(loss, estimate.weights().operands()).dy();
    session = Sessions.open(graph, device);
  }

  /** As {@link Objective#evaluate}; {@code targets} feeds what the loss itself needs. */
  public float evaluate(
      float[] weights,
      PilotPattern pattern,
      List<Grid> pilots,
      Consumer<Session.Runner> targets,
      float @Nullable [] gradient) {
    estimate.weights().set(weights);
    Session.Runner runner = session.runner().fetch(loss);
    estimate.feed(pattern, pilots, runner);
    targets.accept(runner);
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
    graph.close();
  }
}
