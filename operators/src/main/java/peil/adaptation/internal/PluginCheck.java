package peil.adaptation.internal;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tensorflow.Graph;
import org.tensorflow.GraphOperation;
import org.tensorflow.op.Ops;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.graph.ChannelGraph;
import peil.graph.Sampling;
import peil.model.TensorSpec;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.receiver.LearnedReceiverProvider;
import peil.receiver.Receiver;
import peil.receiver.ReceiverSpec;
import peil.receiver.internal.PluginChannel;
import peil.tensor.Device;
import peil.tensor.internal.Graphs;
import peil.training.Example;
import peil.training.Loss;

/**
 * Takes a training step with a plug-in, so that a graph without a gradient fails now and not in the
 * job.
 */
public final class PluginCheck {
  private PluginCheck() {}

  /**
   * Throws a {@link BadInputException}. It passes a receiver that does not learn, or is peil's own.
   */
  public static void trains(ReceiverSpec receiver) {
    if (!receiver.plugin() || !receiver.learned()) {
      return;
    }
    LearnedReceiverProvider learner = receiver.learner();
    Link link = new Link(Collections.min(learner.bandwidths()), Modulation.QPSK, 0, 0);
    Observation silence =
        new FrontEnd().observe(new ComplexVector(link.bandwidth().samplesPerFrame()), link);
    try (Receiver decoding = receiver.open(null, 0, Device.CPU)) {
      decoding.receive(silence);
    }
    PluginChannel.attempt(
        learner,
        () -> "to take a training step",
        () -> {
          requireEveryTensorUsed(learner);
          float[] weights = learner.startingModel().weights();
          try (Loss loss = new Loss(learner, Device.CPU)) {
            return loss.evaluate(
                weights,
                List.of(new Example(silence, new byte[link.bandwidth().dataElements()])),
                weights.clone());
          }
        });
  }

  /** TensorFlow's own complaint would name a placeholder. */
  private static void requireEveryTensorUsed(LearnedReceiverProvider learner) {
    try (Graph graph = Graphs.create();
        ChannelGraph estimate = learner.graph(Ops.create(graph), Sampling.ALL)) {
      Set<GraphOperation> used =
          graph.subgraphTo(
              new HashSet<>(List.of(estimate.channel().re(), estimate.channel().im())));
      for (TensorSpec tensor : learner.layout()) {
        if (!used.contains((GraphOperation) estimate.weights().get(tensor).op())) {
          throw new IllegalArgumentException(
              "its tensor '" + tensor.name() + "' does not reach the channel");
        }
      }
    }
  }
}
