package peil.graph.internal;

import java.util.List;
import peil.frontend.Pilots;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * Pilots as a tensor of [frames, 14, subcarriers, 2]: real and imaginary parts, and zeros between.
 */
public final class PilotGrid {
  private PilotGrid() {}

  public static long[] shape(int frames, Bandwidth bandwidth) {
    return new long[] {frames, Bandwidth.SYMBOLS, bandwidth.subcarriers(), 2};
  }

  /** The values, flat, for frames of one bandwidth. */
  public static float[] of(List<Pilots> frames) {
    int subcarriers = frames.get(0).pattern().bandwidth().subcarriers();
    float[] flat = new float[frames.size() * Bandwidth.SYMBOLS * subcarriers * 2];
    for (int frame = 0; frame < frames.size(); frame++) {
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        ComplexVector values = frames.get(frame).values().row(row);
        int first = (frame * Bandwidth.SYMBOLS + PilotPattern.symbol(row)) * subcarriers;
        for (int m = 0; m < values.length(); m++) {
          int at = 2 * (first + frames.get(frame).pattern().subcarrier(row, m));
          flat[at] = values.re()[m];
          flat[at + 1] = values.im()[m];
        }
      }
    }
    return flat;
  }

  /** Reads one frame of a tensor of this shape. */
  public static void read(float[] flat, int frame, Grid grid) {
    for (int symbol = 0, at = 2 * frame * grid.rows() * grid.columns();
        symbol < grid.rows();
        symbol++) {
      for (int k = 0; k < grid.columns(); k++, at += 2) {
        grid.row(symbol).set(k, flat[at], flat[at + 1]);
      }
    }
  }
}
