package example;

import java.util.function.IntUnaryOperator;
import peil.frontend.Pilots;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;
import peil.receiver.ChannelEstimator;
import peil.receiver.ReceiverProvider;
import peil.tensor.Device;

/** A classical receiver: a cubic through the four nearest pilots, along frequency and then time. */
public final class CubicReceiver implements ReceiverProvider {
  private static final int POINTS = 4;

  /** For {@link java.util.ServiceLoader}. */
  public CubicReceiver() {}

  @Override
  public String name() {
    return "cubic";
  }

  @Override
  public ChannelEstimator estimator(Device device) {
    return frames ->
        (frame, channel) -> {
          Grid rows = alongFrequency(frames.get(frame));
          for (int symbol = 0; symbol < channel.rows(); symbol++) {
            rows.combine(lagrange(symbol, PilotPattern::symbol), channel.row(symbol));
          }
          return 0; // The CFO that the front end left, if you estimate it.
        };
  }

  /** The channel at every subcarrier of the four symbols that have pilots. */
  private static Grid alongFrequency(Pilots pilots) {
    PilotPattern pattern = pilots.pattern();
    Grid rows = new Grid(PilotPattern.ROWS, pattern.bandwidth().subcarriers());
    for (int row = 0; row < rows.rows(); row++) {
      ComplexVector values = pilots.values().row(row);
      int lowest = pattern.subcarrier(row, 0);
      for (int k = 0; k < rows.columns(); k++) {
        int below = (k - lowest) / PilotPattern.SPACING;
        int first = Math.max(0, Math.min(values.length() - POINTS, below - 1));
        float[] weights = lagrange(k, i -> lowest + PilotPattern.SPACING * (first + i));
        for (int i = 0; i < POINTS; i++) {
          rows.row(row).re()[k] += weights[i] * values.re()[first + i];
          rows.row(row).im()[k] += weights[i] * values.im()[first + i];
        }
      }
    }
    return rows;
  }

  /** The weights of four points in the value at {@code x} of the cubic through them. */
  private static float[] lagrange(int x, IntUnaryOperator place) {
    float[] weights = {1, 1, 1, 1};
    for (int i = 0; i < POINTS; i++) {
      for (int j = 0; j < POINTS; j++) {
        if (j != i) {
          weights[i] *=
              (float) (x - place.applyAsInt(j)) / (place.applyAsInt(i) - place.applyAsInt(j));
        }
      }
    }
    return weights;
  }
}
