package peil.estimator;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** Runs a {@link CombNetwork}. Not thread-safe. */
public final class GaussianEstimator implements AutoCloseable {
  private final Predictor predictor;
  private final Map<Bandwidth, ComplexVector> priors = new EnumMap<>(Bandwidth.class);
  private final Map<Bandwidth, Grid> scales = new EnumMap<>(Bandwidth.class);

  public GaussianEstimator(Architecture architecture) {
    predictor = new Predictor(tf -> CombNetwork.of(architecture, tf));
  }

  /**
   * Predicts the parameters of frames of one bandwidth, and hands them out by the frame's place in
   * the list. Each frame's grids hold until the next is asked for.
   */
  public IntFunction<GaussianParameters> estimate(List<Pilots> frames, Model model) {
    int teeth = new Comb(frames.get(0).pattern()).teeth();
    float[] input = predictor.input(frames.size() * teeth * Comb.CHANNELS);
    for (int i = 0; i < frames.size(); i++) {
      new Comb(frames.get(i).pattern())
          .spread(frames.get(i).values(), input, i * teeth * Comb.CHANNELS);
    }
    float[][] outputs = predictor.run(model, frames.size(), teeth, Comb.CHANNELS);
    return i -> {
      Comb comb = new Comb(frames.get(i).pattern());
      return new GaussianParameters(
          prior(outputs[0], i * teeth * CombNetwork.PRIOR_CHANNELS, comb),
          scale(outputs[1], i * teeth * Comb.CHANNELS, comb),
          outputs[2][i],
          Predictor.sigmoid(outputs[3][i]));
    };
  }

  private ComplexVector prior(float[] flat, int at, Comb comb) {
    int size = Bandwidth.SYMBOLS * comb.teeth();
    ComplexVector prior =
        priors.computeIfAbsent(comb.pilots().bandwidth(), unused -> new ComplexVector(size));
    System.arraycopy(flat, at, prior.re(), 0, size);
    System.arraycopy(flat, at + size, prior.im(), 0, size);
    return prior;
  }

  private Grid scale(float[] flat, int at, Comb comb) {
    Grid scale =
        scales.computeIfAbsent(comb.pilots().bandwidth(), unused -> comb.pilots().newGrid());
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      unpack(
          flat,
          at + comb.tooth(row, 0) * Comb.CHANNELS + row,
          2 * Comb.CHANNELS,
          PilotPattern.ROWS,
          scale.row(row));
    }
    return scale;
  }

  private static void unpack(
      float[] flat, int first, int stride, int imaginaryOffset, ComplexVector target) {
    for (int i = 0, at = first; i < target.length(); i++, at += stride) {
      target.set(i, flat[at], flat[at + imaginaryOffset]);
    }
  }

  @Override
  public void close() {
    predictor.close();
  }
}
