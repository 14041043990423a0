package peil.estimator;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import peil.linear.Eigen;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.Doppler;
import peil.ofdm.PilotPattern;

/**
 * Four functions of time over a frame, orthonormal at the pilot symbols. For a still channel they
 * are polynomials. For a moving one they are the eigenvectors of Jakes fading at the pilots,
 * carried to the other symbols by its Wiener interpolator. A spread of 0 to 1 stands for the square
 * of a Doppler shift of 0 to 1,200 Hz, and blends three such designs along a parabola.
 */
public final class TimeModes {
  public static final int COUNT = PilotPattern.ROWS;
  public static final int DESIGNS = 3;
  private static final double MAX_DOPPLER_HZ = 1200;

  /** The coefficients of 1, spread and spread², each [symbol, mode]. */
  private static final float[][] TERMS = terms();

  private TimeModes() {}

  private static float[][] terms() {
    DMatrixRMaj still = polynomials();
    DMatrixRMaj middle = jakes(MAX_DOPPLER_HZ * Math.sqrt(0.5), still);
    DMatrixRMaj fast = jakes(MAX_DOPPLER_HZ, middle);
    return new float[][] {
      Matrices.of(Bandwidth.SYMBOLS, COUNT, still::get),
      Matrices.of(
          Bandwidth.SYMBOLS,
          COUNT,
          (s, m) -> 4 * middle.get(s, m) - 3 * still.get(s, m) - fast.get(s, m)),
      Matrices.of(
          Bandwidth.SYMBOLS,
          COUNT,
          (s, m) -> 2 * (still.get(s, m) + fast.get(s, m)) - 4 * middle.get(s, m))
    };
  }

  /** By Gram and Schmidt. */
  private static DMatrixRMaj polynomials() {
    DMatrixRMaj modes = new DMatrixRMaj(Bandwidth.SYMBOLS, COUNT);
    for (int mode = 0; mode < COUNT; mode++) {
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        modes.set(
            symbol,
            mode,
            Math.pow(Bandwidth.symbolCentreSeconds(symbol) / Bandwidth.FRAME_SECONDS, mode));
      }
      for (int lower = 0; lower <= mode; lower++) {
        double overlap = atPilots(modes, mode, modes, lower);
        for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
          double value = modes.get(symbol, mode);
          modes.set(
              symbol,
              mode,
              lower < mode
                  ? value - overlap * modes.get(symbol, lower)
                  : value / Math.sqrt(overlap));
        }
      }
    }
    return modes;
  }

  /**
   * With the modes in the order, and of the signs, that are nearest to those of a slower design.
   */
  private static DMatrixRMaj jakes(double dopplerHz, DMatrixRMaj slower) {
    DMatrixRMaj found = ofCorrelation(lag -> Doppler.jakesCorrelation(dopplerHz, lag));
    DMatrixRMaj modes = new DMatrixRMaj(Bandwidth.SYMBOLS, COUNT);
    for (int mode = 0; mode < COUNT; mode++) {
      double best = 0;
      for (int candidate = 0; candidate < COUNT; candidate++) {
        double norm = Math.sqrt(atPilots(found, candidate, found, candidate));
        double overlap = atPilots(found, candidate, slower, mode) / norm;
        for (int symbol = 0; Math.abs(overlap) > best && symbol < Bandwidth.SYMBOLS; symbol++) {
          modes.set(symbol, mode, found.get(symbol, candidate) / Math.copySign(norm, overlap));
        }
        best = Math.max(best, Math.abs(overlap));
      }
    }
    return modes;
  }

  /**
   * The modes of a process of unit power, as [symbol, mode], each as strong as it is in the
   * process. They span it in the four pilot symbols, and between them its expectation given those
   * four, which is all that pilots can tell.
   */
  public static DMatrixRMaj ofCorrelation(DoubleUnaryOperator correlation) {
    DMatrixRMaj toPilots = new DMatrixRMaj(Bandwidth.SYMBOLS, PilotPattern.ROWS);
    DMatrixRMaj amongPilots = new DMatrixRMaj(PilotPattern.ROWS, PilotPattern.ROWS);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        double lag =
            Bandwidth.symbolCentreSeconds(symbol)
                - Bandwidth.symbolCentreSeconds(PilotPattern.symbol(row));
        toPilots.set(symbol, row, correlation.applyAsDouble(Math.abs(lag)));
        if (PilotPattern.rowOf(symbol) >= 0) {
          amongPilots.set(PilotPattern.rowOf(symbol), row, toPilots.get(symbol, row));
        }
      }
    }
    Eigen eigen = new Eigen(amongPilots);
    DMatrixRMaj modes = eigen.project(toPilots);
    CommonOps_DDRM.divideCols(modes, Arrays.stream(eigen.values).map(Math::sqrt).toArray());
    return modes;
  }

  private static double atPilots(DMatrixRMaj a, int columnOfA, DMatrixRMaj b, int columnOfB) {
    return IntStream.range(0, PilotPattern.ROWS)
        .map(PilotPattern::symbol)
        .mapToDouble(symbol -> a.get(symbol, columnOfA) * b.get(symbol, columnOfB))
        .sum();
  }

  /** The coefficient of spreadⁿ in a mode at a symbol. */
  public static float term(int n, int symbol, int mode) {
    return TERMS[n][symbol * COUNT + mode];
  }

  public static float at(float spread, int symbol, int mode) {
    return term(0, symbol, mode)
        + spread * (term(1, symbol, mode) + spread * term(2, symbol, mode));
  }
}
