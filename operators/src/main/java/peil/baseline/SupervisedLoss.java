package peil.baseline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.equalizer.GaussianOperator;
import peil.estimator.Architecture;
import peil.graph.ChannelGraph;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.PilotPattern;
import peil.receiver.LearnedReceiverProvider;
import peil.receiver.ReceiverSpec;
import peil.tensor.ComplexInput;
import peil.tensor.ComplexOperand;
import peil.tensor.Device;
import peil.tensor.Input;
import peil.tensor.internal.Graphs;
import peil.training.LossGraph;
import peil.training.Objective;

/** The mean of |Ĥ − H|, with the CFO's turn taken out of Ĥ, plus a term in |θ̂ − θ|. */
public final class SupervisedLoss implements Objective<TrueExample> {
  /**
   * For each hertz. Most of what the front end leaves cannot be told from Doppler, so a larger
   * weight would only add noise to the gradient.
   */
  private static final float CFO_WEIGHT = 1e-4f;

  private final ComplexInput channel;
  private final Input cfoHz;
  private final LossGraph graph;

  public SupervisedLoss(Architecture architecture, Device device) {
    this(ReceiverSpec.of(architecture).learner(), device);
  }

  public SupervisedLoss(LearnedReceiverProvider receiver, Device device) {
    Graph built = Graphs.create();
    Ops tf = device.ops(built);
    ChannelGraph estimate = receiver.graph(tf, TrueExample.SAMPLING);
    channel = new ComplexInput(tf, -1, Bandwidth.SYMBOLS, -1);
    cfoHz = new Input(tf, -1, 1, 1);
    Operand<TFloat32> predictedHz = tf.reshape(estimate.cfoHz(), tf.array(-1, 1, 1));
    Operand<TFloat32> back =
        tf.reshape(
            tf.constant(
                Matrices.of(
                    Bandwidth.SYMBOLS,
                    1,
                    (symbol, unused) -> -GaussianOperator.radiansPerHz(symbol))),
            tf.array(-1, 1));
    ComplexOperand error =
        estimate
            .channel()
            .times(tf, ComplexOperand.phasor(tf, tf.math.mul(predictedHz, back)))
            .minus(tf, channel.operand());
    Operand<TFloat32> ofChannel = tf.math.sqrt(tf.math.add(error.power(tf), tf.constant(1e-8f)));
    Operand<TFloat32> ofCfo =
        tf.math.mul(
            tf.math.abs(tf.math.sub(predictedHz, cfoHz.operand())), tf.constant(CFO_WEIGHT));
    graph =
        new LossGraph(
            built,
            device,
            estimate,
            tf.math.mean(tf.math.add(ofChannel, ofCfo), tf.array(0, 1, 2)));
  }

  @Override
  public float evaluate(float[] weights, List<TrueExample> batch, float @Nullable [] gradient) {
    int size = batch.get(0).channel().length();
    ComplexVector channels = new ComplexVector(batch.size() * size);
    for (int i = 0; i < batch.size(); i++) {
      batch.get(i).channel().copyTo(0, channels, i * size, size);
    }
    channel.write(channels, batch.size(), Bandwidth.SYMBOLS, size / Bandwidth.SYMBOLS);
    cfoHz
        .resize(batch.size(), 1, 1)
        .write(Matrices.of(batch.size(), 1, (i, unused) -> batch.get(i).cfoHz()));
    return graph.evaluate(
        weights,
        pattern(batch.get(0)),
        batch.stream().map(example -> example.pilots().values()).toList(),
        runner -> {
          channel.feed(runner);
          cfoHz.feed(runner);
        },
        gradient);
  }

  @Override
  public PilotPattern pattern(TrueExample example) {
    return example.pilots().pattern();
  }

  @Override
  public void close() {
    graph.close();
    channel.close();
    cfoHz.close();
  }
}
