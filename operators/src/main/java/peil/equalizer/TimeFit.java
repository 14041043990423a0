package peil.equalizer;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.Doppler;

/**
 * Fits eight polynomials to a channel's course over the 14 symbols. It is the Wiener filter for
 * Jakes fading at about the speed that the channel shows, so unreliable symbols lean on reliable
 * ones.
 */
final class TimeFit {
  static final int ORDERS = 8;
  private static final int SYMBOLS = Bandwidth.SYMBOLS;
  private static final double LOWEST_DOPPLER_HZ = 150;
  private static final double DOPPLER_STEP = 1.2;
  private static final int DOPPLERS = 17;

  /** Assuming too little Doppler costs more than assuming too much. */
  private static final double MARGIN = 1.35;

  private static final DMatrixRMaj BASIS;

  /** [symbol, order]: the value of each polynomial, and its change across one FFT window. */
  static final float[] VALUES;

  static final float[] SLOPES;

  /** [order, symbol]: the plain least-squares fit. */
  static final float[] PLAIN_FIT;

  /** By Doppler shift, the inverse of the coefficients' covariance. */
  private static final List<DMatrixRMaj> PRECISIONS;

  static {
    DMatrixRMaj powers = new DMatrixRMaj(SYMBOLS, ORDERS);
    DMatrixRMaj slopes = new DMatrixRMaj(SYMBOLS, ORDERS);
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      double windows =
          (Bandwidth.symbolCentreSeconds(symbol) - Bandwidth.FRAME_SECONDS / 2)
              * Bandwidth.SUBCARRIER_SPACING_HZ;
      for (int order = 0; order < ORDERS; order++) {
        powers.set(symbol, order, Math.pow(windows, order));
        slopes.set(symbol, order, order == 0 ? 0 : order * Math.pow(windows, order - 1));
      }
    }
    org.ejml.interfaces.decomposition.QRDecomposition<DMatrixRMaj> qr =
        DecompositionFactory_DDRM.qr();
    qr.decompose(powers.copy());
    DMatrixRMaj orthonormalise = qr.getR(null, true);
    CommonOps_DDRM.invert(orthonormalise);
    DMatrixRMaj basis = CommonOps_DDRM.mult(powers, orthonormalise, null);
    BASIS = basis;
    VALUES = Matrices.of(SYMBOLS, ORDERS, basis::get);
    SLOPES = Matrices.of(SYMBOLS, ORDERS, CommonOps_DDRM.mult(slopes, orthonormalise, null)::get);
    PLAIN_FIT = Matrices.of(ORDERS, SYMBOLS, (order, symbol) -> basis.get(symbol, order));
    PRECISIONS =
        IntStream.range(0, DOPPLERS)
            .mapToObj(i -> precision(LOWEST_DOPPLER_HZ * Math.pow(DOPPLER_STEP, i), basis))
            .toList();
  }

  private final DMatrixRMaj normal = new DMatrixRMaj(ORDERS, ORDERS);
  private final DMatrixRMaj weighted = new DMatrixRMaj(ORDERS, SYMBOLS);
  private final DMatrixRMaj solved = new DMatrixRMaj(ORDERS, SYMBOLS);
  private final org.ejml.interfaces.linsol.LinearSolverDense<DMatrixRMaj> solver =
      LinearSolverFactory_DDRM.chol(ORDERS);
  private final float[] fit = new float[ORDERS * SYMBOLS];

  private static DMatrixRMaj precision(double dopplerHz, DMatrixRMaj basis) {
    DMatrixRMaj correlation = new DMatrixRMaj(SYMBOLS, SYMBOLS);
    for (int i = 0; i < SYMBOLS * SYMBOLS; i++) {
      double lag =
          Bandwidth.symbolCentreSeconds(i / SYMBOLS) - Bandwidth.symbolCentreSeconds(i % SYMBOLS);
      correlation.set(i, Doppler.jakesCorrelation(dopplerHz, lag) + (lag == 0 ? 1e-9 : 0));
    }
    DMatrixRMaj covariance =
        CommonOps_DDRM.multTransA(basis, CommonOps_DDRM.mult(correlation, basis, null), null);
    CommonOps_DDRM.invert(covariance);
    return covariance;
  }

  /** How many coefficients a filter leaves free, from 0 to {@link #ORDERS}. */
  static float freedom(float[] filter) {
    float trace = 0;
    for (int i = 0; i < filter.length; i++) {
      trace += filter[i] * PLAIN_FIT[i];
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
      weighted.set(i, PLAIN_FIT[i] / errors[i % SYMBOLS]);
    }
    normal.setTo(PRECISIONS.get(Math.max(0, Math.min(DOPPLERS - 1, nearest))));
    CommonOps_DDRM.multAdd(weighted, BASIS, normal);
    if (!solver.setA(normal)) {
      return PLAIN_FIT;
    }
    solver.solve(weighted, solved);
    for (int i = 0; i < fit.length; i++) {
      fit[i] = (float) solved.get(i);
    }
    return fit;
  }
}
