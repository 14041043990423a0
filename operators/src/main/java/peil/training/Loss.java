package peil.training;

import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.estimator.GaussianNetwork;

/** The reconstruction loss of one architecture, through its fixed operator. Not thread-safe. */
public interface Loss extends AutoCloseable {
  /** Builds the graph for the architecture of a model. */
  static Loss open(String architecture) {
    if (!architecture.equals(GaussianNetwork.NAME)) {
      throw new IllegalArgumentException("'" + architecture + "' cannot be trained");
    }
    return new GaussianLoss();
  }

  /**
   * The loss over frames of one pilot pattern.
   *
   * @param gradient receives the loss's slope for each weight; null to skip that work
   */
  float evaluate(float[] weights, List<Example> batch, float @Nullable [] gradient);

  @Override
  void close();
}
