package peil.training;

import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.ofdm.PilotPattern;

/** A loss over examples of some kind, and its gradient. */
public interface Objective<E> extends AutoCloseable {
  /**
   * The loss over frames of one pilot pattern.
   *
   * @param gradient receives the loss's slope for each weight; null to skip that work
   */
  float evaluate(float[] weights, List<E> batch, float @Nullable [] gradient);

  PilotPattern pattern(E example);

  @Override
  void close();
}
