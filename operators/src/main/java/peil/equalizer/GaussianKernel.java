package peil.equalizer;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import peil.estimator.Comb;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * The paper's kernel K: a Gaussian of σ = 2 subcarriers by 2 symbols. Each output is a weighted
 * mean of the inputs that exist, which are the pilots in one use and the whole {@link Comb} in the
 * other. Weights below 0.0004 of the peak along frequency are left out. Not thread-safe.
 */
public final class GaussianKernel {
  private static final double SIGMA = 2;
  private static final int REACH = 8;

  private final Comb comb;
  private final BandMatrix[] pilotsAlongFrequency = new BandMatrix[PilotPattern.ROWS];
  private final float[][] pilotsAlongTime = new float[Bandwidth.SYMBOLS][PilotPattern.ROWS];
  private final float[][] pilotNorm;
  private final BandMatrix combAlongFrequency;
  private final BandMatrix.Blocks combBlocks;
  private final float[] combAlongTime = new float[Bandwidth.SYMBOLS * Bandwidth.SYMBOLS];
  private final Kernels kernels = Kernels.best();
  private final Grid wideRows;
  private final ComplexVector teeth;

  public GaussianKernel(PilotPattern pattern) {
    comb = new Comb(pattern);
    int subcarriers = pattern.bandwidth().subcarriers();
    Arrays.setAll(
        pilotsAlongFrequency,
        row -> alongFrequency(subcarriers, pattern.perRow(), m -> pattern.subcarrier(row, m)));
    combAlongFrequency = alongFrequency(subcarriers, comb.teeth(), comb::subcarrier).normalise();
    pilotNorm = new float[Bandwidth.SYMBOLS][subcarriers];
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      weighPilots(symbol);
      weighComb(symbol);
    }
    wideRows = new Grid(PilotPattern.ROWS, subcarriers);
    teeth = new ComplexVector(Bandwidth.SYMBOLS * comb.teeth());
    combBlocks = combAlongFrequency.blocks(Bandwidth.SYMBOLS);
  }

  private static BandMatrix alongFrequency(int subcarriers, int inputs, IntUnaryOperator place) {
    int origin = place.applyAsInt(0);
    int spacing = place.applyAsInt(1) - origin;
    return new BandMatrix(
        subcarriers,
        inputs,
        2 * REACH / spacing + 1,
        k -> Math.floorDiv(k - REACH - origin + spacing - 1, spacing),
        (k, input) -> gaussian(k - place.applyAsInt(input)));
  }

  private void weighPilots(int symbol) {
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      pilotsAlongTime[symbol][row] = (float) gaussian(symbol - PilotPattern.symbol(row));
    }
    for (int k = 0; k < pilotNorm[symbol].length; k++) {
      float sum = 0;
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        sum += pilotsAlongTime[symbol][row] * pilotsAlongFrequency[row].rowSum(k);
      }
      pilotNorm[symbol][k] = 1 / sum;
    }
  }

  private void weighComb(int symbol) {
    double sum =
        IntStream.range(0, Bandwidth.SYMBOLS).mapToDouble(other -> gaussian(symbol - other)).sum();
    for (int other = 0; other < Bandwidth.SYMBOLS; other++) {
      combAlongTime[symbol * Bandwidth.SYMBOLS + other] = (float) (gaussian(symbol - other) / sum);
    }
  }

  private static double gaussian(int distance) {
    return Math.exp(-distance * distance / (2 * SIGMA * SIGMA));
  }

  /** K over the pilots: from four rows of pilots to a whole frame. */
  public void smoothPilots(Grid pilots, Grid frame) {
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      pilotsAlongFrequency[row].apply(pilots.row(row), wideRows.row(row));
    }
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      wideRows.combine(pilotsAlongTime[symbol], frame.row(symbol));
      frame.row(symbol).scale(pilotNorm[symbol]);
    }
  }

  /** K over the comb: from [symbol, tooth] to a whole frame. */
  void smoothComb(ComplexVector prior, Grid frame) {
    kernels.multiply(
        combAlongTime, prior, teeth, Bandwidth.SYMBOLS, Bandwidth.SYMBOLS, comb.teeth());
    combBlocks.apply(teeth, frame);
  }

  // The same kernel as factors, for the training graph.

  /** The weight of a pilot row in a symbol, before {@link #pilotNorm}. */
  public float pilotTimeWeight(int symbol, int row) {
    return pilotsAlongTime[symbol][row];
  }

  /** The weight in a subcarrier of the pilots on a tooth, before {@link #pilotNorm}. */
  public float pilotFrequencyWeight(int subcarrier, int tooth) {
    for (int row = 0; row < 2; row++) {
      int offset = tooth - comb.tooth(row, 0);
      if (offset >= 0 && offset % 2 == 0) {
        return pilotsAlongFrequency[row].at(subcarrier, offset / 2);
      }
    }
    return 0;
  }

  /** One over the sum of the pilots' weights in an element. */
  public float pilotNorm(int symbol, int subcarrier) {
    return pilotNorm[symbol][subcarrier];
  }

  public float combTimeWeight(int symbol, int fromSymbol) {
    return combAlongTime[symbol * Bandwidth.SYMBOLS + fromSymbol];
  }

  public float combFrequencyWeight(int subcarrier, int tooth) {
    return combAlongFrequency.at(subcarrier, tooth);
  }
}
