package peil.experiment;

import java.util.List;
import peil.channel.Profile;
import peil.estimator.Architecture;
import peil.receiver.ReceiverSpec;
import peil.receiver.TrainingRecipe;

/**
 * The training defaults, which make a receiver's shipped model. No profiles stands for random ones.
 */
public record Recipe(
    List<Profile> profiles, List<Double> speedsKmh, List<Double> snrsDb, int frames, int epochs) {
  public static Recipe of(Architecture architecture) {
    return of(ReceiverSpec.of(architecture).learner().recipe());
  }

  /** Throws an {@link IllegalArgumentException} if it names a channel that the simulator lacks. */
  public static Recipe of(TrainingRecipe recipe) {
    return new Recipe(
        recipe.channels().stream().map(Profile::parse).toList(),
        recipe.speedsKmh(),
        List.of(recipe.minSnrDb(), recipe.maxSnrDb()),
        recipe.frames(),
        recipe.epochs());
  }
}
