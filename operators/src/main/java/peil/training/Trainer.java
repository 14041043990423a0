package peil.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import peil.model.Model;

/**
 * Trains an estimator on a fixed set of examples: Adam, with a rate that decays along a cosine. The
 * same examples and settings give the same weights.
 */
public final class Trainer<E> implements AutoCloseable {
  /** How to train; {@code rate} is the learning rate at the start. */
  public record Settings(int epochs, int batchSize, double rate, long seed) {
    public Settings {
      if (epochs < 1 || batchSize < 1 || !(rate > 0)) {
        throw new IllegalArgumentException("epochs, batch size and rate must be above zero");
      }
    }
  }

  private final Settings settings;
  private final List<List<E>> byPattern;
  private final long examples;
  private final Random random;
  private final Objective<E> loss;
  private final Model start;
  private final float[] weights;
  private final Adam adam;
  private long seen;

  /**
   * Takes over the loss. {@code firstModel} is given a seed, and returns the model to start from.
   */
  public Trainer(
      LongFunction<Model> firstModel, Objective<E> loss, List<E> examples, Settings settings) {
    if (examples.isEmpty()) {
      throw new IllegalArgumentException("there is nothing to train on");
    }
    this.settings = settings;
    this.examples = examples.size();
    byPattern =
        List.copyOf(
            examples.stream()
                .collect(
                    Collectors.groupingBy(
                        loss::pattern, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)))
                .values());
    random = new Random(settings.seed());
    start = firstModel.apply(random.nextLong());
    weights = start.weights();
    adam = new Adam(weights.length);
    this.loss = loss;
  }

  /** Makes one pass, reporting each batch's number of frames, and returns the mean loss. */
  public double epoch(IntConsumer progress) {
    float[] gradient = new float[weights.length];
    double sum = 0;
    for (List<E> batch : batches()) {
      double done = Math.min(1, (double) seen / (examples * settings.epochs()));
      sum += (double) batch.size() * loss.evaluate(weights, batch, gradient);
      adam.step(weights, gradient, settings.rate() * (1 + Math.cos(Math.PI * done)) / 2);
      seen += batch.size();
      progress.accept(batch.size());
    }
    return sum / examples;
  }

  /** Shuffled batches of near-equal size. Each has one pilot pattern, and so one kernel. */
  private List<List<E>> batches() {
    List<List<E>> batches = new ArrayList<>();
    for (List<E> group : byPattern) {
      Collections.shuffle(group, random);
      long count = ((long) group.size() + settings.batchSize() - 1) / settings.batchSize();
      for (long i = 0; i < count; i++) {
        batches.add(
            group.subList(
                (int) (i * group.size() / count), (int) ((i + 1) * group.size() / count)));
      }
    }
    Collections.shuffle(batches, random);
    return batches;
  }

  /** The weights as they stand. */
  public Model model(String origin) {
    return start.with(weights).as(1, 0, origin);
  }

  @Override
  public void close() {
    loss.close();
  }
}
