package peil.receiver.internal;

import java.util.List;
import org.tensorflow.op.Ops;
import peil.estimator.Architecture;
import peil.graph.ChannelGraph;
import peil.graph.Sampling;
import peil.graph.internal.GaussianGraph;
import peil.model.Model;
import peil.receiver.ChannelEstimator;
import peil.receiver.TrainingRecipe;

/**
 * {@code peil-gaussian}: the paper's network and Gaussian kernel. Its two baselines share the
 * kernel.
 */
public class GaussianProvider extends ShippedProvider {
  public GaussianProvider() {
    this(Architecture.GAUSSIAN);
  }

  GaussianProvider(Architecture architecture) {
    super(architecture);
  }

  /** The same network, trained on the true channel and CFO. */
  public static final class Supervised extends GaussianProvider {
    public Supervised() {
      super(Architecture.SUPERVISED);
    }
  }

  /** The attention-guided network, trained likewise. */
  public static final class SupervisedAgm extends GaussianProvider {
    public SupervisedAgm() {
      super(Architecture.SUPERVISED_AGM);
    }
  }

  @Override
  final ChannelEstimator javaEstimator(Model model) {
    return new GaussianChannel(model);
  }

  @Override
  public final ChannelGraph graph(Ops tf, Sampling sampling) {
    return new GaussianGraph(architecture, tf, sampling);
  }

  @Override
  public final TrainingRecipe recipe() {
    return new TrainingRecipe(
        architecture.supervised()
            ? TrainingRecipe.Criterion.CHANNEL_ERROR
            : TrainingRecipe.Criterion.SYMBOL_ERROR,
        List.of("EVA"),
        List.of(120.0),
        20,
        40,
        32_000,
        10);
  }
}
