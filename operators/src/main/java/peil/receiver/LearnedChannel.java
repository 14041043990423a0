package peil.receiver;

import peil.estimator.Architecture;
import peil.model.Model;

/** An estimator that has a model. */
abstract class LearnedChannel implements ChannelEstimator {
  private final Architecture architecture;
  private Model model;

  LearnedChannel(Model model) {
    architecture = Architecture.of(model);
    this.model = model;
  }

  final Model model() {
    return model;
  }

  @Override
  public final void use(Model next) {
    if (next != model) {
      architecture.check(next);
      model = next;
    }
  }

  @Override
  public final long modelVersion() {
    return model.version();
  }
}
