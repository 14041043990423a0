package peil.graph;

import java.util.List;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.StridedSlice;
import org.tensorflow.types.TFloat32;
import peil.frontend.Pilots;
import peil.graph.internal.PilotGrid;
import peil.model.TensorSpec;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.tensor.ComplexOperand;
import peil.tensor.Input;
import peil.tensor.WeightInputs;

/**
 * The graph of a receiver that maps one grid to another. Both are [frames, 14, subcarriers, 2],
 * with the real and the imaginary part last. The first holds least squares at the pilots and zeros
 * elsewhere, and the second is the channel.
 */
public final class GridGraph implements ChannelGraph {
  private final WeightInputs weights;
  private final Input pilots;
  private final ComplexOperand channel;
  private final Operand<TFloat32> cfoHz;

  /** Adds the operations from the pilots to the channel. */
  public interface Estimator {
    Operand<TFloat32> channel(Operand<TFloat32> pilots, WeightInputs weights);
  }

  public GridGraph(Ops tf, List<TensorSpec> layout, Sampling sampling, Estimator estimator) {
    weights = new WeightInputs(tf, layout);
    pilots = new Input(tf, -1, Bandwidth.SYMBOLS, -1, 2);
    Operand<TFloat32> grid = estimator.channel(pilots.operand(), weights);
    channel = new ComplexOperand(part(tf, grid, sampling, 0), part(tf, grid, sampling, 1));
    cfoHz = tf.zerosLike(tf.slice(pilots.operand(), tf.array(0, 0, 0, 0), tf.array(-1, 1, 1, 1)));
  }

  /** grid[:, :, first::stride, part]. */
  private static Operand<TFloat32> part(
      Ops tf, Operand<TFloat32> grid, Sampling sampling, int part) {
    return tf.stridedSlice(
        grid,
        tf.array(0, 0, sampling.first(), part),
        tf.array(0, 0, 0, part + 1),
        tf.array(1, 1, sampling.stride(), 1),
        StridedSlice.endMask(0b0111L).shrinkAxisMask(0b1000L));
  }

  @Override
  public WeightInputs weights() {
    return weights;
  }

  @Override
  public ComplexOperand channel() {
    return channel;
  }

  @Override
  public Operand<TFloat32> cfoHz() {
    return cfoHz;
  }

  @Override
  public void feed(PilotPattern pattern, List<Grid> frames, Session.Runner runner) {
    pilots
        .resize(PilotGrid.shape(frames.size(), pattern.bandwidth()))
        .write(PilotGrid.of(frames.stream().map(values -> new Pilots(pattern, values)).toList()));
    pilots.feed(runner);
    weights.feed(runner);
  }

  @Override
  public void close() {
    weights.close();
    pilots.close();
  }
}
