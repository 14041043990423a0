package peil.training;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.frontend.PilotNoise;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.receiver.TrainingRecipe;
import peil.tensor.ComplexInput;
import peil.tensor.ComplexOperand;
import peil.tensor.Input;

/**
 * The end of a training graph: the mean of |X̂ − X| over the labelled elements. With one port, X̂
 * is Ỹ/Ĥ. With more it is the combiner's output, whose error is |Ỹ − Σ Ĥ·X| over the root of the
 * ports' mean |Ĥ|², so that one element of a pair is enough.
 */
final class SymbolError implements AutoCloseable {
  /** Added to |Ĥ|², so that one deep fade cannot own the gradient. */
  private static final float FADE_FLOOR = 1e-3f;

  /** Added under the root, which has no slope at zero. */
  private static final float ROOT_FLOOR = 1e-8f;

  private final Ops tf;
  private final TrainingRecipe.Criterion criterion;

  /** Ỹ, what each port sent, and each element's share of the mean; all [frames, 14, columns]. */
  private final ComplexInput received;

  private final List<ComplexInput> sent;
  private final Input shares;

  /** For each frame: what is added to |Ĥ|², and the level of each port after the first. */
  private final Input floors;

  private final List<Input> levels;

  SymbolError(Ops tf, TrainingRecipe.Criterion criterion, int ports) {
    this.tf = tf;
    this.criterion = criterion;
    received = new ComplexInput(tf, -1, Bandwidth.SYMBOLS, -1);
    sent =
        Stream.generate(() -> new ComplexInput(tf, -1, Bandwidth.SYMBOLS, -1))
            .limit(ports)
            .toList();
    shares = new Input(tf, -1, Bandwidth.SYMBOLS, -1);
    floors = new Input(tf, -1, 1, 1);
    levels = Stream.generate(() -> new Input(tf, -1, 1, 1)).limit(ports - 1).toList();
  }

  /** The loss, for each port's estimate of [frames, 14, columns] from its pilots at unit power. */
  Operand<TFloat32> of(List<ComplexOperand> estimates) {
    List<ComplexOperand> channels =
        IntStream.range(0, sent.size())
            .mapToObj(
                port ->
                    port == 0
                        ? estimates.get(0)
                        : estimates.get(port).times(tf, levels.get(port - 1).operand()))
            .toList();
    Operand<TFloat32> squared =
        IntStream.range(0, sent.size())
            .mapToObj(port -> error(channels, port).power(tf))
            .reduce(tf.math::add)
            .orElseThrow();
    Operand<TFloat32> distance =
        tf.math.sqrt(
            tf.math.add(
                tf.math.mul(squared, tf.constant((float) sent.size())), tf.constant(ROOT_FLOOR)));
    Operand<TFloat32> byFrame = tf.sum(tf.math.mul(distance, shares.operand()), tf.array(1, 2));
    // Over a wide mix of channels, the log keeps the noisy frames from drowning the clean ones.
    return tf.math.mean(
        criterion == TrainingRecipe.Criterion.LOG_SYMBOL_ERROR ? tf.math.log(byFrame) : byFrame,
        tf.constant(0));
  }

  /** One port's share: ((Ỹ − Σ Ĥ·X)·Ĥₚ* − floor·Xₚ) / (Σ |Ĥ|² + floor). */
  private ComplexOperand error(List<ComplexOperand> channels, int port) {
    ComplexOperand alone = received.operand();
    Operand<TFloat32> floor = floors.operand();
    ComplexOperand wanted = sent.get(port).operand();
    for (int other = 0; other < channels.size(); other++) {
      if (other != port) {
        alone = alone.minus(tf, channels.get(other).times(tf, sent.get(other).operand()));
        floor = tf.math.add(floor, channels.get(other).power(tf));
      }
    }
    if (channels.size() > 1) {
      Operand<TFloat32> own = channels.get(port).power(tf);
      wanted =
          wanted.times(
              tf,
              tf.math.mul(
                  tf.math.add(own, floors.operand()), tf.math.reciprocal(tf.math.add(own, floor))));
    }
    return alone.over(tf, channels.get(port), floor).minus(tf, wanted);
  }

  /**
   * What is added to |Ĥ|². Below about 5 dB, plain division is so noisy that an estimate of zero
   * has the lower loss. For a network that trains there, the pilots' noise makes it an MMSE
   * division.
   */
  static float floor(TrainingRecipe.Criterion criterion, Grid pilots) {
    return FADE_FLOOR
        + (criterion == TrainingRecipe.Criterion.LOG_SYMBOL_ERROR
            ? (float) PilotNoise.power(pilots)
            : 0);
  }

  void feed(List<Example> batch, Session.Runner runner) {
    feed(floors, batch, example -> sent.size() * floor(criterion, example.pilots()), runner);
    for (int port = 1; port < sent.size(); port++) {
      int each = port;
      feed(
          levels.get(port - 1),
          batch,
          example -> example.elements().ports().get(each).level(),
          runner);
    }
    Targets targets = new Targets(batch.get(0).link().bandwidth(), batch.size(), sent.size());
    batch.forEach(example -> targets.add(example.elements()));
    long[] shape = {batch.size(), Bandwidth.SYMBOLS, targets.columns};
    shares.resize(shape).write(targets.shares);
    shares.feed(runner);
    received.write(targets.received, shape);
    received.feed(runner);
    for (int port = 0; port < sent.size(); port++) {
      sent.get(port).write(targets.sent.get(port), shape);
      sent.get(port).feed(runner);
    }
  }

  private static void feed(
      Input input, List<Example> batch, ToDoubleFunction<Example> value, Session.Runner runner) {
    input
        .resize(batch.size(), 1, 1)
        .write(Matrices.of(batch.size(), 1, (i, unused) -> value.applyAsDouble(batch.get(i))));
    input.feed(runner);
  }

  @Override
  public void close() {
    received.close();
    sent.forEach(ComplexInput::close);
    shares.close();
    floors.close();
    levels.forEach(Input::close);
  }
}
