package peil.experiment;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.commons.rng.UniformRandomProvider;
import peil.baseline.SupervisedLoss;
import peil.baseline.TrueExample;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Profile;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.estimator.Architecture;
import peil.frontend.FrontEnd;
import peil.frontend.Observation;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;
import peil.receiver.LearnedReceiverProvider;
import peil.receiver.ReceiverCatalog;
import peil.receiver.ReceiverSpec;
import peil.receiver.TrainingRecipe;
import peil.tensor.Device;
import peil.training.Example;
import peil.training.Loss;
import peil.training.Trainer;

/**
 * Simulated frames to train on. Each draws its bandwidth, channel and speed from the lists, its SNR
 * evenly from the range, and its own cell id and CFO. With no profiles, each draws a {@link
 * Profile#random} one, and a third of the frames a timing error of up to 0.6 µs.
 */
public record TrainingSet(
    int frames,
    List<Bandwidth> bandwidths,
    Modulation modulation,
    List<Profile> profiles,
    List<Double> speedsKmh,
    double minSnrDb,
    double maxSnrDb,
    long seed) {
  private static final double MAX_TIMING_NANOS = 600;
  private static final int VALIDATION_FRAMES = 300;
  private static final double VALIDATION_SNR_DB = 30;

  public TrainingSet {
    if (!(minSnrDb <= maxSnrDb)) {
      throw new IllegalArgumentException("the lowest SNR must not be above the highest");
    }
    for (double speedKmh : speedsKmh) {
      Conditions.check(speedKmh, minSnrDb, 0);
      Conditions.check(speedKmh, maxSnrDb, 0);
    }
  }

  /** The frames as an architecture trains on them: with their symbols, or else with the truth. */
  public Course<?> course(Architecture architecture, Runnable progress) {
    return architecture.supervised()
        ? new Course<>(withTruth(progress), SupervisedLoss::new)
        : new Course<>(withSymbols(progress), Loss::new);
  }

  /** Makes the frames likewise for any learned receiver, and starts to train it from scratch. */
  public Trainer<?> trainer(
      LearnedReceiverProvider receiver,
      Trainer.Settings settings,
      Device device,
      Runnable progress) {
    return receiver.recipe().criterion() == TrainingRecipe.Criterion.CHANNEL_ERROR
        ? new Trainer<>(
            receiver::untrained,
            new SupervisedLoss(receiver, device),
            withTruth(progress),
            settings)
        : new Trainer<>(
            receiver::untrained, new Loss(receiver, device), withSymbols(progress), settings);
  }

  private List<TrueExample> withTruth(Runnable progress) {
    return examples(
        (observed, sent) -> TrueExample.of(observed, sent.channel(), sent.conditions().cfoHz()),
        progress);
  }

  private List<Example> withSymbols(Runnable progress) {
    return examples((observed, sent) -> new Example(observed, sent.symbols()), progress);
  }

  /** Makes the frames and passes them through the front end, calling back after each. */
  private <E> List<E> examples(BiFunction<Observation, Transmission, E> keep, Runnable progress) {
    FrontEnd frontEnd = new FrontEnd();
    Map<Bandwidth, Air> airs = new EnumMap<>(Bandwidth.class);
    List<E> examples = new ArrayList<>();
    for (int n = 0; n < frames; n++) {
      UniformRandomProvider random = Seeds.random(seed, "train/" + n);
      Ensemble ensemble =
          Ensemble.of(
              pick(bandwidths, random),
              modulation,
              profiles.isEmpty() ? Profile.random(random) : pick(profiles, random),
              pick(speedsKmh, random),
              minSnrDb + (maxSnrDb - minSnrDb) * random.nextDouble());
      if (profiles.isEmpty() && random.nextInt(3) == 0) {
        ensemble = ensemble.late(random.nextDouble(-MAX_TIMING_NANOS, MAX_TIMING_NANOS));
      }
      Air air = airs.computeIfAbsent(ensemble.bandwidth(), bandwidth -> new Air(bandwidth, random));
      Transmission sent = ensemble.draw(air, random);
      examples.add(keep.apply(frontEnd.observe(sent.samples(), sent.link()), sent));
      progress.run();
    }
    return examples;
  }

  /**
   * The SER of a model on held-out frames: 50 PRB at 30 dB, on the first channel (or EVA) and
   * speed.
   */
  public double validationSer(Model model) {
    return validationSer(ReceiverCatalog.onClassPath().forModel(model), model);
  }

  /** The same for any learned receiver; at the first bandwidth if it cannot take 50 PRB. */
  public double validationSer(ReceiverSpec receiver, Model model) {
    Ensemble ensemble =
        Ensemble.of(
            receiver.whyNot(Bandwidth.PRB_50).isEmpty() ? Bandwidth.PRB_50 : bandwidths.get(0),
            modulation,
            profiles.isEmpty() ? Profile.EVA : profiles.get(0),
            speedsKmh.get(0),
            VALIDATION_SNR_DB);
    try (Evaluator evaluator =
        new Evaluator(List.of(new Contender(receiver, 0)), model, seed, "validate", Device.CPU)) {
      return evaluator.evaluate(ensemble, VALIDATION_FRAMES).get(0).ser();
    }
  }

  private static <T> T pick(List<T> choices, UniformRandomProvider random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
