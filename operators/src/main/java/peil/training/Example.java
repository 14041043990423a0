package peil.training;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import peil.frontend.Observation;
import peil.graph.Sampling;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/**
 * One frame to train on: its pilots, and the received and sent values on every fifth subcarrier. It
 * holds neither the channel nor the CFO.
 */
public final class Example {
  static final Sampling SAMPLING = Sampling.EVERY_FIFTH;
  private static final byte FORMAT_VERSION = 1;
  private static final int HEADER_BYTES = 1 + Link.BYTES;

  final Link link;
  final Grid pilots;
  final Grid received;

  /** [symbol, sampled subcarrier]; zero at the pilots. */
  final byte[] sent;

  /** Visits a data element. */
  public interface Visitor {
    void visit(int symbol, int subcarrier, float receivedRe, float receivedIm, byte sent);
  }

  private Example(Link link) {
    this.link = link;
    pilots = link.pilots().newGrid();
    received = new Grid(Bandwidth.SYMBOLS, SAMPLING.columns(link.bandwidth()));
    sent = new byte[Bandwidth.SYMBOLS * received.columns()];
  }

  /** Copies what training needs from an observation and the symbols that were sent. */
  public Example(Observation observed, byte[] sentSymbols) {
    this(observed.link());
    observed.pilots().copyTo(pilots);
    int columns = received.columns();
    for (int symbol = 0, first = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector from = observed.received().row(symbol);
      ComplexVector to = received.row(symbol);
      int row = PilotPattern.rowOf(symbol);
      int firstPilot = row < 0 ? from.length() : link.pilots().subcarrier(row, 0);
      for (int column = 0, k = SAMPLING.first();
          column < columns;
          column++, k += SAMPLING.stride()) {
        int pilotsBelow = k <= firstPilot ? 0 : (k - firstPilot - 1) / PilotPattern.SPACING + 1;
        if (k != firstPilot + PilotPattern.SPACING * pilotsBelow) {
          to.set(column, from.re()[k], from.im()[k]);
          sent[symbol * columns + column] = sentSymbols[first + k - pilotsBelow];
        }
      }
      first += from.length() - (row < 0 ? 0 : pilots.columns());
    }
  }

  public Link link() {
    return link;
  }

  public Grid pilots() {
    return pilots;
  }

  /** How many data elements it holds. */
  int elements() {
    int elements = sent.length;
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      for (int column = 0; column < received.columns(); column++) {
        elements -=
            link.pilots().isPilot(PilotPattern.symbol(row), SAMPLING.subcarrier(column)) ? 1 : 0;
      }
    }
    return elements;
  }

  /** Visits the data elements that it holds. */
  public void forEach(Visitor visitor) {
    PilotPattern pattern = link.pilots();
    for (int symbol = 0, at = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector row = received.row(symbol);
      for (int column = 0; column < row.length(); column++, at++) {
        int k = SAMPLING.subcarrier(column);
        if (!pattern.isPilot(symbol, k)) {
          visitor.visit(symbol, k, row.re()[column], row.im()[column], sent[at]);
        }
      }
    }
  }

  /** As it travels to the trainer and waits in its state. */
  public byte[] encode() {
    int floats = 2 * (PilotPattern.ROWS * pilots.columns() + sent.length);
    ByteBuffer out =
        ByteBuffer.allocate(HEADER_BYTES + sent.length + Float.BYTES * floats)
            .order(ByteOrder.LITTLE_ENDIAN);
    link.writeTo(out.put(FORMAT_VERSION)).put(sent);
    FloatBuffer values = out.asFloatBuffer();
    pilots.writeTo(values);
    received.writeTo(values);
    return out.array();
  }

  public static Example decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (in.get() != FORMAT_VERSION) {
      throw new IllegalArgumentException("a training example comes from a later release of peil");
    }
    Example example = new Example(Link.readFrom(in));
    FloatBuffer values = in.get(example.sent).asFloatBuffer();
    example.pilots.readFrom(values);
    example.received.readFrom(values);
    return example;
  }
}
