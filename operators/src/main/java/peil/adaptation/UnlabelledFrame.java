package peil.adaptation;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;

/** An observation without labels, as it travels to the trainer and waits in its state. */
final class UnlabelledFrame {
  /** The first byte. An encoded {@link Example} starts with its version, which counts from 1. */
  private static final byte FORMAT = -1;

  private UnlabelledFrame() {}

  static boolean isOne(byte[] bytes) {
    return bytes[0] == FORMAT;
  }

  static byte[] encode(Observation observed) {
    int elements =
        Bandwidth.SYMBOLS * observed.received().columns()
            + PilotPattern.ROWS * observed.pilots().columns();
    ByteBuffer out =
        ByteBuffer.allocate(1 + Link.BYTES + 2 * Float.BYTES * elements)
            .order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer values = observed.link().writeTo(out.put(FORMAT)).asFloatBuffer();
    observed.pilots().writeTo(values);
    observed.received().writeTo(values);
    return out.array();
  }

  static Observation decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(1);
    Link link = Link.readFrom(in);
    Observation observed =
        new Observation(link, Grid.of(link.bandwidth()), link.pilots().newGrid(), 0, 1);
    FloatBuffer values = in.asFloatBuffer();
    observed.pilots().readFrom(values);
    observed.received().readFrom(values);
    return observed;
  }
}
