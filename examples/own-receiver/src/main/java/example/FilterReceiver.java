package example;

import java.util.List;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.graph.ChannelGraph;
import peil.graph.GridGraph;
import peil.graph.Sampling;
import peil.model.TensorSpec;
import peil.ofdm.Bandwidth;
import peil.ofdm.PilotPattern;
import peil.receiver.LearnedReceiverProvider;
import peil.receiver.TrainingRecipe;

/**
 * A learned receiver of 320 weights: an interpolation filter along frequency, then one along time.
 * peil divides by its estimate, and trains it on the error of the symbols.
 */
public final class FilterReceiver implements LearnedReceiverProvider {
  private static final int TAPS = 31;
  private static final int SYMBOLS = Bandwidth.SYMBOLS;
  private static final List<Long> STRIDES = List.of(1L, 1L, 1L, 1L);

  /** Convolution kernels: [1, taps, part in, part out] and [1, 1, symbol in, symbol out]. */
  private static final TensorSpec FREQUENCY = TensorSpec.of("frequency", 1, TAPS, 2, 2);

  private static final TensorSpec TIME = TensorSpec.of("time", 1, 1, SYMBOLS, SYMBOLS);

  /** For {@link java.util.ServiceLoader}. */
  public FilterReceiver() {}

  @Override
  public String name() {
    return "learned-filter";
  }

  @Override
  public List<TensorSpec> layout() {
    return List.of(FREQUENCY, TIME);
  }

  /** Straight lines along frequency, and the nearest pilots along time. */
  @Override
  public float[] initialWeights(long seed) {
    float[] weights = new float[FREQUENCY.size() + TIME.size()];
    for (int tap = 0; tap < TAPS; tap++) {
      float weight = Math.max(0, 1 - Math.abs(tap - TAPS / 2) / (float) PilotPattern.SPACING);
      weights[4 * tap] = weight;
      weights[4 * tap + 3] = weight;
    }
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      int nearest = PilotPattern.symbol(Math.min(PilotPattern.ROWS - 1, (2 * symbol + 3) / 7));
      weights[FREQUENCY.size() + nearest * SYMBOLS + symbol] = 1;
    }
    return weights;
  }

  @Override
  public ChannelGraph graph(Ops tf, Sampling sampling) {
    return new GridGraph(
        tf,
        layout(),
        sampling,
        (pilots, weights) -> {
          // [frames, symbols, subcarriers, 2], with the symbols moved to the end and back.
          Operand<TFloat32> rows = tf.nn.conv2d(pilots, weights.get(FREQUENCY), STRIDES, "SAME");
          Operand<TFloat32> bySymbol = tf.linalg.transpose(rows, tf.array(0, 2, 3, 1));
          Operand<TFloat32> channel = tf.nn.conv2d(bySymbol, weights.get(TIME), STRIDES, "SAME");
          return tf.linalg.transpose(channel, tf.array(0, 3, 1, 2));
        });
  }

  @Override
  public TrainingRecipe recipe() {
    return new TrainingRecipe(
        TrainingRecipe.Criterion.SYMBOL_ERROR, List.of("EVA"), List.of(120.0), 20, 40, 4000, 4);
  }
}
