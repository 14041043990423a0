package peil.training;

import java.util.List;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.estimator.Architecture;
import peil.frontend.PilotNoise;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.Modulation;
import peil.ofdm.PilotPattern;
import peil.tensor.ComplexOperand;
import peil.tensor.Input;

/** The end of a training graph: X̂ = Ỹ/Ĥ, and the mean of |X̂ − X| over the data elements. */
final class SymbolError implements AutoCloseable {
  /** Added to |Ĥ|², so that one deep fade cannot own the gradient. */
  private static final float FADE_FLOOR = 1e-3f;

  /** Added under the root, which has no slope at zero. */
  private static final float ROOT_FLOOR = 1e-8f;

  private final Ops tf;

  /** Ỹ re, Ỹ im, X re, X im, and each element's share of the mean; all [frames, 14, columns]. */
  private final List<Input> inputs;

  private final Input floors;
  private final Architecture architecture;

  SymbolError(Ops tf, Architecture architecture) {
    this.architecture = architecture;
    floors = new Input(tf, -1, 1, 1);
    this.tf = tf;
    inputs = Stream.generate(() -> new Input(tf, -1, Bandwidth.SYMBOLS, -1)).limit(5).toList();
  }

  /** Each frame's loss, for a channel estimate of [frames, 14, columns]. */
  Operand<TFloat32> of(ComplexOperand channel) {
    ComplexOperand received = new ComplexOperand(inputs.get(0).operand(), inputs.get(1).operand());
    ComplexOperand sent = new ComplexOperand(inputs.get(2).operand(), inputs.get(3).operand());
    ComplexOperand error = received.over(tf, channel, floors.operand()).minus(tf, sent);
    Operand<TFloat32> distance =
        tf.math.sqrt(tf.math.add(error.power(tf), tf.constant(ROOT_FLOOR)));
    return tf.sum(tf.math.mul(distance, inputs.get(4).operand()), tf.array(1, 2));
  }

  /**
   * What is added to |Ĥ|². Below about 5 dB, plain division is so noisy that an estimate of zero
   * has the lower loss. For the network that trains there, the pilots' noise makes it an MMSE
   * division.
   */
  static float floor(Architecture architecture, Grid pilots) {
    return FADE_FLOOR
        + (architecture == Architecture.WIENER ? (float) PilotNoise.power(pilots) : 0);
  }

  void feed(List<Example> batch, Session.Runner runner) {
    floors
        .resize(batch.size(), 1, 1)
        .write(
            Matrices.of(batch.size(), 1, (i, unused) -> floor(architecture, batch.get(i).pilots)));
    floors.feed(runner);
    int columns = batch.get(0).received.columns();
    float[][] values = new float[inputs.size()][batch.size() * Bandwidth.SYMBOLS * columns];
    int at = 0;

    for (Example example : batch) {
      PilotPattern pattern = example.link.pilots();
      float share = 1f / example.elements();
      Modulation modulation = example.link.modulation();
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        System.arraycopy(example.received.row(symbol).re(), 0, values[0], at, columns);
        System.arraycopy(example.received.row(symbol).im(), 0, values[1], at, columns);
        for (int column = 0; column < columns; column++, at++) {
          if (!pattern.isPilot(symbol, Example.SAMPLING.subcarrier(column))) {
            byte sent = example.sent[symbol * columns + column];
            values[2][at] = modulation.re(sent);
            values[3][at] = modulation.im(sent);
            values[4][at] = share;
          }
        }
      }
    }

    for (int i = 0; i < values.length; i++) {
      inputs.get(i).resize(batch.size(), Bandwidth.SYMBOLS, columns).write(values[i]);
      inputs.get(i).feed(runner);
    }
  }

  @Override
  public void close() {
    inputs.forEach(Input::close);
    floors.close();
  }
}
