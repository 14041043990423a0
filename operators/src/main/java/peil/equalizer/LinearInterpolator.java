package peil.equalizer;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** Straight lines between the pilots and on past the outermost: along frequency, then time. */
public final class LinearInterpolator {
  private final BandMatrix[] alongFrequency = new BandMatrix[PilotPattern.ROWS];
  private final float[][] alongTime = new float[Bandwidth.SYMBOLS][PilotPattern.ROWS];
  private final Grid wideRows;

  public LinearInterpolator(PilotPattern pattern) {
    int subcarriers = pattern.bandwidth().subcarriers();
    Arrays.setAll(
        alongFrequency,
        row -> lines(subcarriers, pattern.perRow(), m -> pattern.subcarrier(row, m)));
    BandMatrix time = lines(Bandwidth.SYMBOLS, PilotPattern.ROWS, PilotPattern::symbol);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        alongTime[symbol][row] = time.at(symbol, row);
      }
    }
    wideRows = new Grid(PilotPattern.ROWS, subcarriers);
  }

  private static BandMatrix lines(int outputs, int inputs, IntUnaryOperator place) {
    IntUnaryOperator left =
        at -> (int) IntStream.range(1, inputs - 1).filter(i -> place.applyAsInt(i) <= at).count();
    return new BandMatrix(
        outputs,
        inputs,
        2,
        left,
        (at, input) -> {
          int first = left.applyAsInt(at);
          double other = place.applyAsInt(input == first ? first + 1 : first);
          return (at - other) / (place.applyAsInt(input) - other);
        });
  }

  /** From four rows of pilots to a whole frame. Not thread-safe. */
  public void interpolate(Grid pilots, Grid channel) {
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      alongFrequency[row].apply(pilots.row(row), wideRows.row(row));
    }
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      wideRows.combine(alongTime[symbol], channel.row(symbol));
    }
  }
}
