package peil.estimator;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import peil.input.internal.Excerpt;
import peil.model.Model;
import peil.model.TensorSpec;

/** The networks of peil's own learned receivers. */
public enum Architecture {
  GAUSSIAN("peil-gaussian", GaussianNetwork.LAYOUT),
  WIENER("peil-wiener", WienerNetwork.LAYOUT),

  /** The network of {@link #GAUSSIAN}, trained on the true channel and CFO. */
  SUPERVISED("supervised", GaussianNetwork.LAYOUT),
  SUPERVISED_AGM("supervised-agm", AgmNetwork.LAYOUT);

  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // Unmodifiable.
  private final List<TensorSpec> layout;

  Architecture(String label, List<TensorSpec> layout) {
    this.label = label;
    this.layout = layout;
  }

  /** The architecture that a model names. */
  public static Architecture of(Model model) {
    return Arrays.stream(values())
        .filter(each -> each.label.equals(model.architecture()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + Excerpt.name(model.architecture())
                        + "' is no architecture of this release"));
  }

  /** The name in models, which is that of its receiver. */
  public String label() {
    return label;
  }

  /** The tensors of its models, in order. */
  public List<TensorSpec> layout() {
    return layout;
  }

  /** Whether it is one of the paper's baselines, which are trained on the true channel and CFO. */
  public boolean supervised() {
    return this == SUPERVISED || this == SUPERVISED_AGM;
  }

  /** Throws an {@link IllegalArgumentException} unless a model is for this architecture. */
  public void check(Model model) {
    model.require(label, layout());
  }

  /** A model to train from: random hidden layers, and heads of zero, which change nothing. */
  public Model untrained(long seed) {
    Random random = new Random(seed);
    FloatBuffer weights = FloatBuffer.allocate(TensorSpec.totalSize(layout()));
    for (TensorSpec spec : layout()) {
      boolean hidden = spec.name().matches("conv\\d/kernel");
      double deviation = hidden ? Math.sqrt((double) spec.shape().get(3) / spec.size()) : 0;
      for (int i = spec.size(); i > 0; i--) {
        weights.put((float) (deviation * random.nextGaussian()));
      }
    }
    return new Model(label, 1, 0, "untrained", layout(), weights.array());
  }
}
