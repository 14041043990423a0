package peil.training;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.op.Ops;
import peil.estimator.Architecture;
import peil.graph.ChannelGraph;
import peil.ofdm.PilotPattern;
import peil.receiver.LearnedReceiverProvider;
import peil.receiver.ReceiverSpec;
import peil.tensor.Device;
import peil.tensor.internal.Graphs;
import peil.training.internal.LabelledElements;

/** The reconstruction loss: the network, the fixed operator, then the error of the symbols. */
public final class Loss implements Objective<Example> {
  private final LearnedReceiverProvider receiver;
  private final Device device;

  /** By the number of ports, built when first needed. */
  private final Map<Integer, ForPorts> graphs = new HashMap<>();

  private record ForPorts(SymbolError error, LossGraph graph) {}

  public Loss(Architecture architecture, Device device) {
    this(ReceiverSpec.of(architecture).learner(), device);
  }

  public Loss(LearnedReceiverProvider receiver, Device device) {
    this.receiver = receiver;
    this.device = device;
  }

  /** Each port has a copy of the network, since its pilots lie elsewhere. */
  private ForPorts build(int ports) {
    Graph built = Graphs.create();
    Ops tf = device.ops(built);
    List<ChannelGraph> estimates =
        Stream.generate(() -> receiver.graph(tf, LabelledElements.SAMPLING)).limit(ports).toList();
    SymbolError error = new SymbolError(tf, receiver.recipe().criterion(), ports);
    return new ForPorts(
        error,
        new LossGraph(
            built,
            device,
            estimates,
            error.of(estimates.stream().map(ChannelGraph::channel).toList())));
  }

  /** The frames must also have the same number of ports. */
  @Override
  public float evaluate(float[] weights, List<Example> batch, float @Nullable [] gradient) {
    int ports = batch.get(0).link().ports();
    if (batch.stream().anyMatch(example -> example.link().ports() != ports)) {
      throw new IllegalArgumentException(
          "the frames of a batch must have the same number of ports");
    }
    ForPorts loss = graphs.computeIfAbsent(ports, this::build);
    return loss.graph.evaluate(
        weights,
        port ->
            batch.stream().map(example -> example.elements().ports().get(port).pilots()).toList(),
        runner -> loss.error.feed(batch, runner),
        gradient);
  }

  @Override
  public PilotPattern pattern(Example example) {
    return example.link().pilots();
  }

  @Override
  public void close() {
    for (ForPorts loss : graphs.values()) {
      loss.graph.close();
      loss.error.close();
    }
  }
}
