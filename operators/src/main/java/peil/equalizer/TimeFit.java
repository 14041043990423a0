package peil.equalizer;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Doppler;

/**
 * Fits eight polynomials to a channel's course over a frame's symbols. It is the Wiener filter for
 * Jakes fading at about the speed that the channel shows, so unreliable symbols lean on reliable
 * ones.
 */
final class TimeFit {
  static final int ORDERS = 8;
  private static final double LOWEST_DOPPLER_HZ = 150;
  private static final double DOPPLER_STEP = 1.2;
  private static final int DOPPLERS = 17;

  /** Assuming too little Doppler costs more than assuming too much. */
  private static final double MARGIN = 1.35;

  private static final Map<CyclicPrefix, Basis> BASES = new ConcurrentHashMap<>();

  final Basis basis;
  private final int symbols;
  private final DMatrixRMaj normal = new DMatrixRMaj(ORDERS, ORDERS);
  private final DMatrixRMaj weighted;
  private final DMatrixRMaj solved;
  private final org.ejml.interfaces.linsol.LinearSolverDense<DMatrixRMaj> solver =
      LinearSolverFactory_DDRM.chol(ORDERS);
  private final float[] fit;

  /** The polynomials, orthonormal over a frame's symbols. */
  static final class Basis {
    /** [symbol, order]: the value of each, and its change across one FFT window. */
    final float[] values;

    final float[] slopes;

    /** [order, symbol]: the plain least-squares fit. */
    final float[] plainFit;

    private final DMatrixRMaj matrix;

    /** By Doppler shift, the inverse of the coefficients' covariance. */
    private final List<DMatrixRMaj> precisions;

    private Basis(CyclicPrefix prefix) {
      int symbols = prefix.symbols();
      DMatrixRMaj powers = new DMatrixRMaj(symbols, ORDERS);
      DMatrixRMaj derivatives = new DMatrixRMaj(symbols, ORDERS);
      for (int symbol = 0; symbol < symbols; symbol++) {
        double windows =
            (prefix.centreSeconds(symbol) - Bandwidth.FRAME_SECONDS / 2)
                * Bandwidth.SUBCARRIER_SPACING_HZ;
        for (int order = 0; order < ORDERS; order++) {
          powers.set(symbol, order, Math.pow(windows, order));
          derivatives.set(symbol, order, order == 0 ? 0 : order * Math.pow(windows, order - 1));
        }
      }
      org.ejml.interfaces.decomposition.QRDecomposition<DMatrixRMaj> qr =
          DecompositionFactory_DDRM.qr();
      qr.decompose(powers.copy());
      DMatrixRMaj orthonormalise = qr.getR(null, true);
      CommonOps_DDRM.invert(orthonormalise);
      DMatrixRMaj basis = CommonOps_DDRM.mult(powers, orthonormalise, null);
      matrix = basis;
      values = Matrices.of(symbols, ORDERS, basis::get);
      slopes =
          Matrices.of(symbols, ORDERS, CommonOps_DDRM.mult(derivatives, orthonormalise, null)::get);
      plainFit = Matrices.of(ORDERS, symbols, (order, symbol) -> basis.get(symbol, order));
      precisions =
          IntStream.range(0, DOPPLERS)
              .mapToObj(
                  i -> precision(prefix, LOWEST_DOPPLER_HZ * Math.pow(DOPPLER_STEP, i), basis))
              .toList();
    }
  }

  TimeFit(CyclicPrefix prefix) {
    basis = BASES.computeIfAbsent(prefix, Basis::new);
    symbols = prefix.symbols();
    weighted = new DMatrixRMaj(ORDERS, symbols);
    solved = weighted.copy();
    fit = new float[ORDERS * symbols];
  }

  private static DMatrixRMaj precision(CyclicPrefix prefix, double dopplerHz, DMatrixRMaj basis) {
    int symbols = prefix.symbols();
    DMatrixRMaj correlation = new DMatrixRMaj(symbols, symbols);
    for (int i = 0; i < symbols * symbols; i++) {
      double lag = prefix.centreSeconds(i / symbols) - prefix.centreSeconds(i % symbols);
      correlation.set(i, Doppler.jakesCorrelation(dopplerHz, lag) + (lag == 0 ? 1e-9 : 0));
    }
    DMatrixRMaj covariance =
        CommonOps_DDRM.multTransA(basis, CommonOps_DDRM.mult(correlation, basis, null), null);
    CommonOps_DDRM.invert(covariance);
    return covariance;
  }

  /** How many coefficients a filter leaves free, from 0 to {@link #ORDERS}. */
  float freedom(float[] filter) {
    float trace = 0;
    for (int i = 0; i < filter.length; i++) {
      trace += filter[i] * basis.plainFit[i];
    }
    return trace;
  }

  /**
   * The filter, [order, symbol], in an array that holds until the next call.
   *
   * @param errors the power of each symbol's error, over that of the channel
   * @param slopePower the power of the channel's slope, over that of the channel
   */
  float[] filter(float[] errors, double slopePower) {
    double dopplerHz =
        MARGIN * Math.sqrt(2 * slopePower) / (2 * Math.PI) * Bandwidth.SUBCARRIER_SPACING_HZ;
    int nearest =
        (int) Math.round(Math.log(dopplerHz / LOWEST_DOPPLER_HZ + 1e-3) / Math.log(DOPPLER_STEP));
    for (int i = 0; i < weighted.getNumElements(); i++) {
      weighted.set(i, basis.plainFit[i] / errors[i % symbols]);
    }
    normal.setTo(basis.precisions.get(Math.max(0, Math.min(DOPPLERS - 1, nearest))));
    CommonOps_DDRM.multAdd(weighted, basis.matrix, normal);
    if (!solver.setA(normal)) {
      return basis.plainFit;
    }
    solver.solve(weighted, solved);
    for (int i = 0; i < fit.length; i++) {
      fit[i] = (float) solved.get(i);
    }
    return fit;
  }
}
