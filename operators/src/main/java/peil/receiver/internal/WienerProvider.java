package peil.receiver.internal;

import java.util.List;
import org.tensorflow.op.Ops;
import peil.estimator.Architecture;
import peil.graph.ChannelGraph;
import peil.graph.Sampling;
import peil.graph.internal.WienerGraph;
import peil.model.Model;
import peil.receiver.ChannelEstimator;
import peil.receiver.TrainingRecipe;

/** {@code peil-wiener}: a network for the delay-Doppler powers, and a Wiener solver. */
public final class WienerProvider extends ShippedProvider {
  public WienerProvider() {
    super(Architecture.WIENER);
  }

  @Override
  ChannelEstimator javaEstimator(Model model) {
    return new WienerChannel(model);
  }

  @Override
  public ChannelGraph graph(Ops tf, Sampling sampling) {
    return new WienerGraph(tf, sampling);
  }

  @Override
  public TrainingRecipe recipe() {
    return new TrainingRecipe(
        TrainingRecipe.Criterion.LOG_SYMBOL_ERROR,
        List.of(),
        List.of(120.0, 0.0, 10.0, 30.0, 60.0, 90.0, 150.0, 200.0, 260.0, 320.0, 380.0, 440.0),
        -8,
        42,
        60_000,
        4);
  }
}
