package peil.receiver.internal;

import peil.model.Model;
import peil.receiver.ChannelEstimator;

/** An estimator that has a model. */
abstract class LearnedChannel implements ChannelEstimator {

  private Model model;

  LearnedChannel(Model model) {

    this.model = model;
  }

  final Model model() {
    return model;
  }

  @Override
  public final void use(Model next) {
    if (next != model) {
      next.require(model.architecture(), model.layout());
      model = next;
    }
  }

  @Override
  public final long modelVersion() {
    return model.version();
  }
}
