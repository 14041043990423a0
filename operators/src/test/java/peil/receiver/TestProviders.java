package peil.receiver;

import java.util.Arrays;
import java.util.List;
import org.tensorflow.op.Ops;
import peil.graph.ChannelGraph;
import peil.graph.GridGraph;
import peil.graph.Sampling;
import peil.linear.Matrices;
import peil.model.TensorSpec;
import peil.tensor.Device;

/** Receivers for a test's jar to list. */
public final class TestProviders {
  private TestProviders() {}

  public static class Classical implements ReceiverProvider {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public ChannelEstimator estimator(Device device) {
      return ReceiverKind.LS.estimator(null, device);
    }
  }

  public static final class SameName extends Classical {}

  public static final class TakesOurName extends Classical {
    @Override
    public String name() {
      return "oracle";
    }
  }

  public static final class BadName extends Classical {
    @Override
    public String name() {
      return "My, receiver";
    }
  }

  public static final class Throws extends Classical {
    public Throws() {
      throw new IllegalStateException("no licence");
    }
  }

  public static final class NotANumber extends Classical {
    @Override
    public ChannelEstimator estimator(Device device) {
      return frames ->
          (frame, channel) -> {
            channel.row(3).set(5, Float.NaN, 1e30f);
            return Double.NaN;
          };
    }
  }

  /** One convolution that spreads each pilot over its surroundings. */
  public static class Learned implements LearnedReceiverProvider {
    private static final TensorSpec KERNEL = TensorSpec.of("kernel", 7, 7, 2, 2);

    @Override
    public String name() {
      return "learner";
    }

    @Override
    public List<TensorSpec> layout() {
      return List.of(KERNEL);
    }

    @Override
    public float[] initialWeights(long seed) {
      return Matrices.of(49, 4, (tap, parts) -> parts % 3 == 0 ? 0.4 : 0);
    }

    @Override
    public ChannelGraph graph(Ops tf, Sampling sampling) {
      return new GridGraph(
          tf,
          layout(),
          sampling,
          (pilots, weights) ->
              tf.nn.conv2d(pilots, weights.get(KERNEL), List.of(1L, 1L, 1L, 1L), "SAME"));
    }

    @Override
    public TrainingRecipe recipe() {
      return new TrainingRecipe(
          TrainingRecipe.Criterion.SYMBOL_ERROR, List.of(), List.of(0.0), 0, 0, 1, 1);
    }
  }

  public static final class TooLarge extends Learned {
    @Override
    public List<TensorSpec> layout() {
      return List.of(TensorSpec.of("kernel", MAX_WEIGHTS + 1));
    }
  }

  public static final class WrongWeights extends Learned {
    @Override
    public float[] initialWeights(long seed) {
      return new float[3];
    }
  }

  public static final class Fails extends Classical {
    @Override
    public ChannelEstimator estimator(Device device) {
      return frames -> (frame, channel) -> channel.row(14).length();
    }
  }

  public static final class ReturnsNull extends Classical {
    @Override
    public ChannelEstimator estimator(Device device) {
      return null;
    }
  }

  public static final class Accumulates extends Classical {
    @Override
    public ChannelEstimator estimator(Device device) {
      return frames -> (frame, channel) -> channel.row(0).re()[0]++;
    }
  }

  public static final class UnusedTensor extends Learned {
    @Override
    public List<TensorSpec> layout() {
      return List.of(super.layout().get(0), TensorSpec.of("spare", 1));
    }

    @Override
    public float[] initialWeights(long seed) {
      return Arrays.copyOf(super.initialWeights(seed), 197);
    }
  }

  public static final class TooWide extends Learned {
    @Override
    public ChannelGraph graph(Ops tf, Sampling sampling) {
      return new GridGraph(
          tf,
          layout(),
          sampling,
          (pilots, weights) -> tf.concat(List.of(pilots, pilots), tf.constant(2)));
    }
  }
}
