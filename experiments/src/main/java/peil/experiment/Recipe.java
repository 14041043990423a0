package peil.experiment;

import java.util.List;
import peil.channel.Profile;
import peil.estimator.Architecture;

/**
 * The training defaults, which make a receiver's shipped model. No profiles stands for random ones.
 */
public record Recipe(
    List<Profile> profiles, List<Double> speedsKmh, List<Double> snrsDb, int frames, int epochs) {
  public static Recipe of(Architecture architecture) {
    return switch (architecture) {
      case GAUSSIAN, SUPERVISED, SUPERVISED_AGM ->
          new Recipe(List.of(Profile.EVA), List.of(120.0), List.of(20.0, 40.0), 32_000, 10);
      case WIENER ->
          new Recipe(
              List.of(),
              List.of(120.0, 0.0, 10.0, 30.0, 60.0, 90.0, 150.0, 200.0, 260.0, 320.0, 380.0, 440.0),
              List.of(-8.0, 42.0),
              60_000,
              4);
    };
  }
}
