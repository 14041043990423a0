package peil.training.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.frontend.internal.PortPilots;
import peil.graph.Sampling;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.PilotPattern;
import peil.ofdm.internal.DiversityPair;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementLayout;
import peil.ofdm.internal.ElementMap;
import peil.ofdm.internal.StoredLink;

/**
 * A frame's pilots, and the data on every fifth subcarrier with its labels. Each value is scaled as
 * if its symbol had been sent at unit power. An element of a diversity pair brings its partner.
 */
public final class LabelledElements {
  public static final Sampling SAMPLING = Sampling.EVERY_FIFTH;

  /** Version 1 has plain links only, and so no {@link #bits}. */
  private static final byte FORMAT_VERSION = 2;

  /** A block that is less sure than this gives no labels. */
  private static final float LEAST_CONFIDENCE = 0.9f;

  private final Link link;
  private final ElementLayout layout;
  private final List<PortPilots> ports = new ArrayList<>();
  private final int columns;

  /**
   * By symbol and sampled subcarrier, the bits in the element's symbol; 0 where there is no label.
   */
  private final byte[] bits;

  /** The 14 symbols' sampled elements, then with transmit diversity their partners. */
  private final Grid received;

  private final byte[] labels;

  /** The symbol that a data element is taken to carry. */
  public interface Labels {
    byte at(int symbol, int subcarrier, Element.Data data);
  }

  /** Visits a labelled element. The vectors are by subcarrier, and hold it and its partner only. */
  public interface Visitor {
    void visit(
        int symbol, int subcarrier, Modulation modulation, ComplexVector received, byte[] labels);
  }

  private LabelledElements(Link link) {
    if (!canHold(link)) {
      throw new IllegalArgumentException(
          "weights are trained on the normal prefix, and one or two ports");
    }
    this.link = link;
    layout = ElementLayout.of(link);
    columns = SAMPLING.columns(link.bandwidth());
    bits = new byte[Bandwidth.SYMBOLS * columns];
    received = new Grid(Bandwidth.SYMBOLS * Math.min(2, link.ports()), columns);
    labels = new byte[received.rows() * columns];
  }

  public static boolean canHold(Link link) {
    return link.prefix() == CyclicPrefix.NORMAL && link.ports() <= 2;
  }

  /** Copies the elements that a map calls data. */
  public LabelledElements(Observation observed, ElementMap map, Labels source) {
    this(observed.link());
    for (PortPilots port : PortPilots.of(observed)) {
      port.pilots().values().copyTo(addPort(port.level()));
    }
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      ComplexVector from = observed.received().row(symbol);
      for (int column = 0; column < columns; column++) {
        int k = SAMPLING.subcarrier(column);
        Element.Data data = map.data(symbol, k);
        if (data != null && data.confidence() >= LEAST_CONFIDENCE) {
          bits[symbol * columns + column] = (byte) data.modulation().bitsPerSymbol();
          keep(symbol, column, from, k, data, source.at(symbol, k, data));
          DiversityPair pair = layout.pair(symbol, k);
          if (pair != null) {
            keep(
                Bandwidth.SYMBOLS + symbol,
                column,
                from,
                pair.partner(k),
                data,
                source.at(symbol, pair.partner(k), data));
          }
        }
      }
    }
  }

  private Grid addPort(float level) {
    PilotPattern pattern = link.pilots(ports.size());
    Grid values = pattern.newGrid();
    ports.add(new PortPilots(new Pilots(pattern, values), level));
    return values;
  }

  private void keep(int row, int column, ComplexVector from, int k, Element.Data data, byte label) {
    received.row(row).set(column, from.re()[k] / data.amplitude(), from.im()[k] / data.amplitude());
    labels[row * columns + column] = label;
  }

  public Link link() {
    return link;
  }

  public ElementLayout layout() {
    return layout;
  }

  public List<PortPilots> ports() {
    return Collections.unmodifiableList(ports);
  }

  /** How many elements have a label. */
  public int size() {
    int size = 0;
    for (byte each : bits) {
      size += Integer.signum(each);
    }
    return size;
  }

  public void forEach(Visitor visitor) {
    ComplexVector values = new ComplexVector(layout.subcarriers());
    byte[] sent = new byte[layout.subcarriers()];
    Modulation modulation = link.modulation();
    for (int symbol = 0, at = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      for (int column = 0; column < columns; column++, at++) {
        if (bits[at] != 0) {
          int k = SAMPLING.subcarrier(column);
          restore(symbol, column, k, values, sent);
          DiversityPair pair = layout.pair(symbol, k);
          if (pair != null) {
            restore(Bandwidth.SYMBOLS + symbol, column, pair.partner(k), values, sent);
          }
          modulation =
              bits[at] == modulation.bitsPerSymbol() ? modulation : Modulation.ofBits(bits[at]);
          visitor.visit(symbol, k, modulation, values, sent);
        }
      }
    }
  }

  private void restore(int row, int column, int k, ComplexVector values, byte[] sent) {
    values.set(k, received.row(row).re()[column], received.row(row).im()[column]);
    sent[k] = labels[row * columns + column];
  }

  public byte[] encode() {
    int floats =
        ports.size() * (1 + 2 * PilotPattern.ROWS * link.pilots().perRow()) + 2 * labels.length;
    ByteBuffer out =
        ByteBuffer.allocate(
                1 + StoredLink.BYTES + bits.length + labels.length + Float.BYTES * floats)
            .order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer values =
        StoredLink.write(link, out.put(FORMAT_VERSION)).put(bits).put(labels).asFloatBuffer();
    ports.forEach(port -> port.pilots().values().writeTo(values.put(port.level())));
    received.writeTo(values);
    return out.array();
  }

  public static LabelledElements decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int version = in.get();
    if (version != 1 && version != FORMAT_VERSION) {
      throw new IllegalArgumentException("a training example comes from a later release of peil");
    }
    LabelledElements frame =
        new LabelledElements(version == 1 ? Link.readFrom(in) : StoredLink.read(in));
    if (version == 1) {
      frame.labelAllButPilots();
    } else {
      in.get(frame.bits);
    }
    FloatBuffer values = in.get(frame.labels).asFloatBuffer();
    for (int port = 0; port < frame.link.ports(); port++) {
      frame.addPort(version == 1 ? 1 : values.get()).readFrom(values);
    }
    frame.received.readFrom(values);
    return frame;
  }

  private void labelAllButPilots() {
    for (int at = 0; at < bits.length; at++) {
      boolean pilot = link.pilots().isPilot(at / columns, SAMPLING.subcarrier(at % columns));
      bits[at] = (byte) (pilot ? 0 : link.modulation().bitsPerSymbol());
    }
  }
}
