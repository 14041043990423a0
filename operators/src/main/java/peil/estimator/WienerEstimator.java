package peil.estimator;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import peil.frontend.Pilots;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/** Runs the {@link WienerNetwork}. Not thread-safe. */
public final class WienerEstimator implements AutoCloseable {
  private final Predictor predictor = new Predictor(WienerNetwork::new);
  private final Map<Bandwidth, Workspace> workspaces = new EnumMap<>(Bandwidth.class);

  private record Workspace(
      DelaySpectrum analyser, List<ComplexVector> spectra, FloatBuffer ridge) {}

  /** As {@link GaussianEstimator#estimate}. */
  public IntFunction<WienerParameters> estimate(List<Pilots> frames, Model model) {
    Bandwidth bandwidth = frames.get(0).pattern().bandwidth();
    int delays = DelayGrid.of(bandwidth).size();
    Workspace work =
        workspaces.computeIfAbsent(
            bandwidth,
            unused ->
                new Workspace(
                    new DelaySpectrum(bandwidth),
                    new ArrayList<>(),
                    FloatBuffer.allocate(TimeModes.COUNT * delays)));
    float[] input = predictor.input(frames.size() * delays * DelaySpectrum.CHANNELS);
    for (int i = 0; i < frames.size(); i++) {
      if (i == work.spectra.size()) {
        work.spectra.add(work.analyser.newRows());
      }
      work.analyser.analyse(
          frames.get(i).pattern(),
          frames.get(i).values(),
          work.spectra.get(i),
          input,
          i * delays * DelaySpectrum.CHANNELS);
    }
    float[][] outputs = predictor.run(model, frames.size(), delays, DelaySpectrum.CHANNELS);
    return i -> {
      int size = work.ridge.capacity();
      return new WienerParameters(
          work.spectra.get(i),
          work.ridge.put(0, outputs[0], i * size, size).array(),
          Predictor.sigmoid(outputs[1][i]));
    };
  }

  @Override
  public void close() {
    predictor.close();
  }
}
