package peil.equalizer;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;
import peil.equalizer.internal.FftOrderGrid;
import peil.equalizer.internal.FrequencyModes;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * Projects a channel on those that physics allows: a {@link TimeFit} along time, by the modes of
 * delays from −0.6 to 5.6 µs, and a little more, along frequency. Not thread-safe.
 */
final class ChannelSubspace {
  private static final int ORDERS = TimeFit.ORDERS;
  private static final double SPAN_NANOS = 6200;
  private static final double MIDDLE_NANOS = 2500;
  private static final Map<Bandwidth, DMatrixRMaj> MODES = new ConcurrentHashMap<>();

  private final Kernels kernels = Kernels.best();
  private final int stride;
  private final int count;
  private final int subcarriers;
  private final int symbols;
  private final TimeFit time;
  private final float[] relativeErrors;
  private final float[] analysis;
  private final float[] synthesis;
  private final ComplexVector middleDelay;
  private final ComplexVector byOrder;
  private final ComplexVector coefficients;

  ChannelSubspace(FftOrderGrid grid) {
    stride = grid.stride;
    symbols = grid.symbols;
    time = new TimeFit(grid.numerology.prefix());
    relativeErrors = new float[symbols];
    subcarriers = grid.bandwidth.subcarriers();
    DMatrixRMaj modes = MODES.computeIfAbsent(grid.bandwidth, ChannelSubspace::orthonormalModes);
    count = modes.numCols;
    analysis =
        Matrices.of(
            stride,
            count,
            (column, mode) ->
                grid.subcarrier(column) < 0 ? 0 : modes.get(grid.subcarrier(column), mode));
    synthesis = Matrices.of(count, stride, (mode, column) -> analysis[column * count + mode]);
    middleDelay =
        Matrices.phasors(
            ORDERS,
            stride,
            (order, column) ->
                -2
                    * Math.PI
                    * grid.bandwidth.frequencyHz(Math.max(0, grid.subcarrier(column)))
                    * MIDDLE_NANOS
                    * 1e-9);
    byOrder = new ComplexVector(ORDERS * stride);
    coefficients = new ComplexVector(ORDERS * count);
  }

  /** Those that hold more than −50 dB of what the strongest does. */
  private static DMatrixRMaj orthonormalModes(Bandwidth bandwidth) {
    // A narrow band blurs delays, and the estimators reach as far past the span as it does.
    double blurNanos =
        Math.min(1100, 3e9 / (bandwidth.subcarriers() * Bandwidth.SUBCARRIER_SPACING_HZ));
    DMatrixRMaj all = ChannelStatistics.uniformDelayModes(bandwidth, SPAN_NANOS + blurNanos);
    double[] norms =
        IntStream.range(0, all.numCols)
            .mapToDouble(mode -> NormOps_DDRM.normF(CommonOps_DDRM.extractColumn(all, mode, null)))
            .toArray();
    double floor = Arrays.stream(norms).max().orElseThrow() * Math.pow(10, -2.5);
    CommonOps_DDRM.divideCols(all, norms);
    int[] kept = IntStream.range(0, norms.length).filter(mode -> norms[mode] > floor).toArray();
    return CommonOps_DDRM.extract(
        all, IntStream.range(0, all.numRows).toArray(), all.numRows, kept, kept.length, null);
  }

  /**
   * Finds the change of a channel across each FFT window from its own course through time.
   *
   * @return the power of that slope, over that of the channel
   */
  double slope(ComplexVector channel, ComplexVector slope) {
    kernels.multiply(time.basis.plainFit, channel, byOrder, ORDERS, symbols, stride);
    kernels.multiply(time.basis.slopes, byOrder, slope, symbols, ORDERS, stride);
    return kernels.dot(slope, slope) / (kernels.dot(byOrder, byOrder) + Float.MIN_NORMAL);
  }

  /**
   * Projects a rough channel of about unit power.
   *
   * @param modes null for those of this class
   * @param negligible the share of the error below which the higher orders are left out
   * @param errors for each symbol, the power of the error in one element
   * @return the share of white noise that passes
   */
  float project(
      @Nullable FrequencyModes modes,
      float negligible,
      ComplexVector rough,
      float[] errors,
      double slopePower,
      ComplexVector channel,
      ComplexVector slope) {
    for (int symbol = 0; symbol < symbols; symbol++) {
      relativeErrors[symbol] = errors[symbol] * count / subcarriers;
    }
    float[] alongTime = time.filter(relativeErrors, slopePower);
    kernels.multiply(alongTime, rough, byOrder, ORDERS, symbols, stride);
    int half = ORDERS / 2;
    boolean slow =
        negligible > 0
            && kernels.energy(byOrder, half * stride, ORDERS * stride)
                < negligible * errors[symbols / 2] * symbols * subcarriers;
    int orders = slow ? half : ORDERS;
    if (slow) {
      Arrays.fill(byOrder.re(), half * stride, ORDERS * stride, 0);
      Arrays.fill(byOrder.im(), half * stride, ORDERS * stride, 0);
    }
    float free = count;
    if (modes == null) {
      byOrder.multiplyConjugate(middleDelay);
      kernels.multiply(byOrder, analysis, coefficients, orders, stride, count);
      kernels.multiply(coefficients, synthesis, byOrder, orders, count, stride);
      byOrder.multiply(middleDelay);
    } else {
      free = modes.project(byOrder, orders, errors[symbols / 2]);
    }
    kernels.multiply(time.basis.values, byOrder, channel, symbols, ORDERS, stride);
    kernels.multiply(time.basis.slopes, byOrder, slope, symbols, ORDERS, stride);
    return time.freedom(alongTime) * free / (symbols * subcarriers);
  }
}
