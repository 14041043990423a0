package peil.training;

import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/**
 * One frame to train on: its pilots, and the received and sent values on every fifth subcarrier.
 * Five shares no factor with the pilots' spacing, so every distance from a pilot is seen. It holds
 * neither the channel nor the CFO.
 */
public final class Example {
  private static final int STRIDE = 5;
  private static final int FIRST = 2;

  final Link link;
  final Grid pilots;
  final Grid received;

  /** [symbol, sampled subcarrier]; zero at the pilots. */
  final byte[] sent;

  /** Copies what training needs from an observation and the symbols that were sent. */
  public Example(Observation observed, byte[] sentSymbols) {
    link = observed.link();
    PilotPattern pattern = link.pilots();
    pilots = pattern.newGrid();
    observed.pilots().copyTo(pilots);
    received = new Grid(Bandwidth.SYMBOLS, columns(link.bandwidth()));
    sent = new byte[Bandwidth.SYMBOLS * received.columns()];
    int element = 0;
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector row = observed.received().row(symbol);
      for (int k = 0; k < row.length(); k++) {
        if (!pattern.isPilot(symbol, k)) {
          if (k % STRIDE == FIRST) {
            received.row(symbol).set(k / STRIDE, row.re()[k], row.im()[k]);
            sent[symbol * received.columns() + k / STRIDE] = sentSymbols[element];
          }
          element++;
        }
      }
    }
  }

  /** How many subcarriers are sampled. */
  static int columns(Bandwidth bandwidth) {
    return (bandwidth.subcarriers() - FIRST + STRIDE - 1) / STRIDE;
  }

  static int subcarrier(int column) {
    return FIRST + STRIDE * column;
  }
}
