package peil.graph.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.equalizer.GaussianKernel;
import peil.estimator.Comb;
import peil.graph.Sampling;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.PilotPattern;
import peil.tensor.Input;

/** {@link GaussianKernel} as matrix products, on some of the subcarriers. */
final class KernelGraph implements AutoCloseable {
  private final Ops tf;
  private final Input pilotsAlongFrequency;
  private final Input combAlongFrequency;
  private final Input pilotNorm;
  private final Operand<TFloat32> pilotsAlongTime;
  private final Operand<TFloat32> combAlongTime;
  private final Map<PilotPattern, Factors> factors = new HashMap<>();

  private final Sampling sampling;

  KernelGraph(Ops tf, Sampling sampling) {
    this.sampling = sampling;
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
    return Shapes.timesMatrix(tf, bySymbol, Bandwidth.SYMBOLS, frequency.operand());
  }

  /** Feeds the kernel of a pilot pattern. */
  void feed(PilotPattern pattern, Session.Runner runner) {
    Factors kernel = factors.computeIfAbsent(pattern, unused -> new Factors(pattern, sampling));
    pilotsAlongFrequency.resize(kernel.teeth, kernel.columns).write(kernel.pilots);
    combAlongFrequency.resize(kernel.teeth, kernel.columns).write(kernel.comb);
    pilotNorm.resize(Bandwidth.SYMBOLS, kernel.columns).write(kernel.norm);
    pilotsAlongFrequency.feed(runner);
    combAlongFrequency.feed(runner);
    pilotNorm.feed(runner);
  }

  private Operand<TFloat32> alongTime(int inputs, Matrices.Entries entries) {
    return tf.reshape(
        tf.constant(Matrices.of(inputs, Bandwidth.SYMBOLS, entries)),
        tf.array(1, 1, inputs, Bandwidth.SYMBOLS));
  }

  @Override
  public void close() {
    pilotsAlongFrequency.close();
    combAlongFrequency.close();
    pilotNorm.close();
  }

  private static final class Factors {
    final int teeth;
    final int columns;
    final float[] pilots;
    final float[] comb;
    final float[] norm;

    Factors(PilotPattern pattern, Sampling sampling) {
      GaussianKernel kernel = new GaussianKernel(pattern);
      teeth = new Comb(pattern).teeth();
      columns = sampling.columns(pattern.bandwidth());
      pilots =
          Matrices.of(
              teeth,
              columns,
              (tooth, column) -> kernel.pilotFrequencyWeight(sampling.subcarrier(column), tooth));
      comb =
          Matrices.of(
              teeth,
              columns,
              (tooth, column) -> kernel.combFrequencyWeight(sampling.subcarrier(column), tooth));
      norm =
          Matrices.of(
              Bandwidth.SYMBOLS,
              columns,
              (symbol, column) -> kernel.pilotNorm(symbol, sampling.subcarrier(column)));
    }
  }
}
