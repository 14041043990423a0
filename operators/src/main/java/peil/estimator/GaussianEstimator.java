package peil.estimator;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tensorflow.Graph;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.Tensor;
import org.tensorflow.op.Ops;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.tensor.Sessions;

/** Runs the {@link GaussianNetwork} on one frame at a time. Not thread-safe. */
public final class GaussianEstimator implements AutoCloseable {
  private static final int MAX_TEETH = new Comb(new PilotPattern(Bandwidth.PRB_100, 0)).teeth();

  private final Graph graph = new Graph();
  private final GaussianNetwork network = new GaussianNetwork(Ops.create(graph));
  private final Session session = Sessions.open(graph);
  private final float[] flat = new float[MAX_TEETH * GaussianNetwork.PRIOR_CHANNELS];
  private final Map<Bandwidth, Grid> priors = new EnumMap<>(Bandwidth.class);
  private final Map<Bandwidth, Grid> scales = new EnumMap<>(Bandwidth.class);
  private @Nullable Model loaded;

  /** Predicts the parameters. Their grids hold until the next frame of the same bandwidth. */
  public GaussianParameters estimate(PilotPattern pattern, Grid pilots, Model model) {
    if (model != loaded) {
      model.require(GaussianNetwork.NAME, GaussianNetwork.LAYOUT);
      network.weights().set(model.weights());
      loaded = model;
    }
    Comb comb = new Comb(pattern);
    comb.spread(pilots, flat);
    network
        .pilots()
        .resize(1, 1, comb.teeth(), Comb.CHANNELS)
        .write(flat, 0, comb.teeth() * Comb.CHANNELS);

    Session.Runner runner =
        session
            .runner()
            .fetch(network.prior())
            .fetch(network.scale())
            .fetch(network.cfoHz())
            .fetch(network.gate());
    network.feed(runner);
    try (Result result = runner.run()) {
      return new GaussianParameters(
          prior(result.get(0), comb),
          scale(result.get(1), comb),
          scalar(result.get(2)),
          scalar(result.get(3)));
    }
  }

  private Grid prior(Tensor tensor, Comb comb) {
    Sessions.read(tensor, flat, 0);
    Grid prior =
        priors.computeIfAbsent(
            comb.pilots().bandwidth(), unused -> new Grid(Bandwidth.SYMBOLS, comb.teeth()));
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      unpack(prior.row(symbol), symbol, GaussianNetwork.PRIOR_CHANNELS, Bandwidth.SYMBOLS);
    }
    return prior;
  }

  private Grid scale(Tensor tensor, Comb comb) {
    Sessions.read(tensor, flat, 0);
    Grid scale =
        scales.computeIfAbsent(comb.pilots().bandwidth(), unused -> comb.pilots().newGrid());
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      unpack(
          scale.row(row),
          comb.tooth(row, 0) * Comb.CHANNELS + row,
          2 * Comb.CHANNELS,
          PilotPattern.ROWS);
    }
    return scale;
  }

  private void unpack(ComplexVector target, int first, int stride, int imaginaryOffset) {
    for (int i = 0, at = first; i < target.length(); i++, at += stride) {
      target.set(i, flat[at], flat[at + imaginaryOffset]);
    }
  }

  private float scalar(Tensor tensor) {
    Sessions.read(tensor, flat, 0);
    return flat[0];
  }

  @Override
  public void close() {
    session.close();
    network.close();
    graph.close();
  }
}
