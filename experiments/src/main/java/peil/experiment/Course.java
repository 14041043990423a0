package peil.experiment;

import java.util.List;
import java.util.function.BiFunction;
import peil.estimator.Architecture;
import peil.model.Model;
import peil.tensor.Device;
import peil.training.Objective;
import peil.training.Trainer;

/** A training dataset: frames to train on, with the loss that they are for. */
public record Course<E>(List<E> examples, BiFunction<Architecture, Device, Objective<E>> loss) {
  /** Its first frames. */
  public Course<E> first(int frames) {
    return new Course<>(examples.subList(0, frames), loss);
  }

  public Trainer<E> fromScratch(
      Architecture architecture, Trainer.Settings settings, Device device) {
    return new Trainer<>(
        architecture::untrained, loss.apply(architecture, device), examples, settings);
  }

  public Trainer<E> from(Model model, Trainer.Settings settings, Device device) {
    return new Trainer<>(
        unused -> model, loss.apply(Architecture.of(model), device), examples, settings);
  }
}
