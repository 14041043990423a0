package peil.training;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TInt32;
import peil.equalizer.GaussianKernel;
import peil.estimator.Comb;
import peil.ofdm.Bandwidth;
import peil.ofdm.PilotPattern;
import peil.tensor.Input;

/** {@link GaussianKernel} as matrix products, on the subcarriers that an example samples. */
final class KernelGraph implements AutoCloseable {
  private final Ops tf;
  private final Input pilotsAlongFrequency;
  private final Input combAlongFrequency;
  private final Input pilotNorm;
  private final Operand<TFloat32> pilotsAlongTime;
  private final Operand<TFloat32> combAlongTime;
  private final Map<PilotPattern, Factors> factors = new HashMap<>();

  KernelGraph(Ops tf) {
    this.tf = tf;
    pilotsAlongFrequency = new Input(tf, -1, -1);
    combAlongFrequency = new Input(tf, -1, -1);
    pilotNorm = new Input(tf, Bandwidth.SYMBOLS, -1);
    GaussianKernel any = new GaussianKernel(new PilotPattern(Bandwidth.PRB_6, 0));
    pilotsAlongTime =
        alongTime(PilotPattern.ROWS, (row, symbol) -> any.pilotTimeWeight(symbol, row));
    combAlongTime =
        alongTime(Bandwidth.SYMBOLS, (from, symbol) -> any.combTimeWeight(symbol, from));
  }

  /** From [frames, 1, teeth, 4], zero between the pilots, to [frames, 14, columns]. */
  Operand<TFloat32> smoothPilots(Operand<TFloat32> pilots) {
    return tf.math.mul(smooth(pilots, pilotsAlongTime, pilotsAlongFrequency), pilotNorm.operand());
  }

  /** From [frames, 1, teeth, 14] to [frames, 14, columns]. */
  Operand<TFloat32> smoothComb(Operand<TFloat32> prior) {
    return smooth(prior, combAlongTime, combAlongFrequency);
  }

  private Operand<TFloat32> smooth(
      Operand<TFloat32> values, Operand<TFloat32> time, Input frequency) {
    Operand<TFloat32> mixed = tf.nn.conv2d(values, time, List.of(1L, 1L, 1L, 1L), "SAME");
    Operand<TFloat32> bySymbol = tf.linalg.transpose(mixed, tf.array(0, 1, 3, 2));
    org.tensorflow.op.core.Shape<TInt32> matrix = tf.shape(frequency.operand());
    Operand<TInt32> anyRows = tf.array(-1);
    Operand<TFloat32> rows =
        tf.reshape(
            bySymbol,
            tf.concat(
                List.of(anyRows, tf.slice(matrix, tf.array(0), tf.array(1))), tf.constant(0)));
    return tf.reshape(
        tf.linalg.matMul(rows, frequency.operand()),
        tf.concat(
            List.of(tf.array(-1, Bandwidth.SYMBOLS), tf.slice(matrix, tf.array(1), tf.array(1))),
            tf.constant(0)));
  }

  /** Feeds the kernel of a pilot pattern. */
  void feed(PilotPattern pattern, Session.Runner runner) {
    Factors kernel = factors.computeIfAbsent(pattern, Factors::new);
    pilotsAlongFrequency.resize(kernel.teeth, kernel.columns).write(kernel.pilots);
    combAlongFrequency.resize(kernel.teeth, kernel.columns).write(kernel.comb);
    pilotNorm.resize(Bandwidth.SYMBOLS, kernel.columns).write(kernel.norm);
    pilotsAlongFrequency.feed(runner);
    combAlongFrequency.feed(runner);
    pilotNorm.feed(runner);
  }

  private Operand<TFloat32> alongTime(int inputs, Entries entries) {
    return tf.reshape(
        tf.constant(matrix(inputs, Bandwidth.SYMBOLS, entries)),
        tf.array(1, 1, inputs, Bandwidth.SYMBOLS));
  }

  private static float[] matrix(int rows, int columns, Entries entries) {
    float[] matrix = new float[rows * columns];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = entries.at(i / columns, i % columns);
    }
    return matrix;
  }

  @Override
  public void close() {
    pilotsAlongFrequency.close();
    combAlongFrequency.close();
    pilotNorm.close();
  }

  private interface Entries {
    float at(int row, int column);
  }

  private static final class Factors {
    final int teeth;
    final int columns;
    final float[] pilots;
    final float[] comb;
    final float[] norm;

    Factors(PilotPattern pattern) {
      GaussianKernel kernel = new GaussianKernel(pattern);
      teeth = new Comb(pattern).teeth();
      columns = Example.columns(pattern.bandwidth());
      pilots =
          matrix(
              teeth,
              columns,
              (tooth, column) -> kernel.pilotFrequencyWeight(Example.subcarrier(column), tooth));
      comb =
          matrix(
              teeth,
              columns,
              (tooth, column) -> kernel.combFrequencyWeight(Example.subcarrier(column), tooth));
      norm =
          matrix(
              Bandwidth.SYMBOLS,
              columns,
              (symbol, column) -> kernel.pilotNorm(symbol, Example.subcarrier(column)));
    }
  }
}
