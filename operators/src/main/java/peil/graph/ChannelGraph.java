package peil.graph;

import java.util.List;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.estimator.Architecture;
import peil.graph.internal.GaussianGraph;
import peil.graph.internal.WienerGraph;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.tensor.ComplexOperand;
import peil.tensor.WeightInputs;

/** A network, then its fixed operator: from pilots to the channel. Not thread-safe. */
public interface ChannelGraph extends AutoCloseable {
  /** Adds one of peil's own architectures to a graph. */
  static ChannelGraph of(Architecture architecture, Ops tf, Sampling sampling) {
    return switch (architecture) {
      case GAUSSIAN, SUPERVISED, SUPERVISED_AGM -> new GaussianGraph(architecture, tf, sampling);
      case WIENER -> new WienerGraph(tf, sampling);
    };
  }

  WeightInputs weights();

  /** Ĥ, [frames, 14, columns]. */
  ComplexOperand channel();

  /** The CFO that the front end left, one value for each frame. */
  Operand<TFloat32> cfoHz();

  /** Feeds the weights, and the pilots of frames that share a pattern. */
  void feed(PilotPattern pattern, List<Grid> pilots, Session.Runner runner);

  @Override
  void close();
}
