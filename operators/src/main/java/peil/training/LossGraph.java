package peil.training;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Output;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.types.TFloat32;
import peil.frontend.Pilots;
import peil.graph.ChannelGraph;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.tensor.Device;
import peil.tensor.Sessions;

/** An architecture's graph with a loss on its end, and the loss's gradient. Not thread-safe. */
public final class LossGraph implements AutoCloseable {
  private final Graph graph;

  /** By port, copies of one network. */
  private final List<ChannelGraph> estimates;

  private final Operand<TFloat32> loss;
  private final List<Output<?>> gradients;
  private final Session session;

  /** Takes over the graph and the estimate, which it closes. */
  public LossGraph(Graph graph, Device device, ChannelGraph estimate, Operand<TFloat32> loss) {
    this(graph, device, List.of(estimate), loss);
  }

  LossGraph(Graph graph, Device device, List<ChannelGraph> estimates, Operand<TFloat32> loss) {
    this.graph = graph;
    this.estimates = estimates;
    this.loss = loss;
    gradients =
        device
            .ops(graph)
            .gradients(
                loss,
                estimates.stream()
                    .flatMap(estimate -> estimate.weights().operands().stream())
                    .toList())
            .dy();
    session = Sessions.open(graph, device);
  }

  /** As {@link Objective#evaluate}; {@code targets} feeds what the loss itself needs. */
  public float evaluate(
      float[] weights,
      PilotPattern pattern,
      List<Grid> pilots,
      Consumer<Session.Runner> targets,
      float @Nullable [] gradient) {
    return evaluate(
        weights,
        unused -> pilots.stream().map(values -> new Pilots(pattern, values)).toList(),
        targets,
        gradient);
  }

  float evaluate(
      float[] weights,
      IntFunction<List<Pilots>> pilotsOfPort,
      Consumer<Session.Runner> targets,
      float @Nullable [] gradient) {
    Session.Runner runner = session.runner().fetch(loss);
    for (int port = 0; port < estimates.size(); port++) {
      List<Pilots> pilots = pilotsOfPort.apply(port);
      estimates.get(port).weights().set(weights);
      estimates
          .get(port)
          .feed(pilots.get(0).pattern(), pilots.stream().map(Pilots::values).toList(), runner);
    }
    targets.accept(runner);
    if (gradient != null) {
      gradients.forEach(runner::fetch);
    }
    try (Result result = runner.run()) {
      if (gradient != null) {
        sumOverCopies(result, gradient);
      }
      return ((TFloat32) result.get(0)).getFloat();
    }
  }

  private void sumOverCopies(Result result, float[] gradient) {
    float[] all = new float[estimates.size() * gradient.length];
    for (int i = 1, at = 0; i < result.size(); i++) {
      at += Sessions.read(result.get(i), all, at);
    }
    System.arraycopy(all, 0, gradient, 0, gradient.length);
    for (int i = gradient.length; i < all.length; i++) {
      gradient[i % gradient.length] += all[i];
    }
  }

  @Override
  public void close() {
    session.close();
    estimates.forEach(ChannelGraph::close);
    graph.close();
  }
}
