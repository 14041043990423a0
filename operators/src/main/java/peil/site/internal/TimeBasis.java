package peil.site.internal;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import peil.linear.Eigen;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;

/**
 * Jakes fading over a frame as four functions of time, whose coefficients have unit variance: tones
 * at the nodes of Gauss and Chebyshev's quadrature. Immutable.
 */
final class TimeBasis {
  static final int MODES = 4;

  /** Assuming too little Doppler costs more than assuming too much. */
  private static final double MARGIN = 1.1;

  private static final double LEAST_DOPPLER_HZ = 100;

  /** For a channel that is seen at these times from the frame's start. */
  record Key(double dopplerHz, List<Double> seconds) {}

  /** [time, mode], at those times and at the symbols' centres. */
  final float[] atRows;

  final float[] atSymbols;

  TimeBasis(Key key, CyclicPrefix prefix) {
    double radiansPerSecond = 2 * Math.PI * MARGIN * Math.max(LEAST_DOPPLER_HZ, key.dopplerHz);
    DMatrixRMaj seen = tones(radiansPerSecond, key.seconds.size(), key.seconds::get);
    // Any rotation keeps the prior. This one makes the modes orthogonal where they are seen.
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(seen, seen, null);
    CommonOps_DDRM.addEquals(gram, 1e-6, CommonOps_DDRM.identity(MODES));
    Eigen rotation = new Eigen(gram);
    atRows = Matrices.of(seen.numRows, MODES, rotation.project(seen)::get);
    atSymbols =
        Matrices.of(
            prefix.symbols(),
            MODES,
            rotation.project(tones(radiansPerSecond, prefix.symbols(), prefix::centreSeconds))
                ::get);
  }

  private static DMatrixRMaj tones(
      double radiansPerSecond, int times, IntToDoubleFunction seconds) {
    DMatrixRMaj tones = new DMatrixRMaj(times, MODES);
    for (int i = 0; i < tones.getNumElements(); i++) {
      int mode = i % MODES;
      double radians =
          radiansPerSecond
              * Math.cos(Math.PI * (mode < 2 ? 1 : 3) / 8)
              * (seconds.applyAsDouble(i / MODES) - Bandwidth.FRAME_SECONDS / 2);
      tones.set(i, Math.sqrt(0.5) * (mode % 2 == 0 ? Math.cos(radians) : Math.sin(radians)));
    }
    return tones;
  }
}
