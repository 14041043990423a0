package peil.adaptation;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.ofdm.internal.StoredLink;

/** An observation without labels, as it travels to the trainer and waits in its state. */
final class UnlabelledFrame {
  /**
   * The first byte is the version, negated, as that of an encoded {@link Example} counts up from 1.
   * Version 1 has plain links only.
   */
  private static final byte FORMAT = -2;

  private UnlabelledFrame() {}

  static boolean isOne(byte[] bytes) {
    return bytes[0] < 0;
  }

  static byte[] encode(Observation observed) {
    int elements =
        Bandwidth.SYMBOLS * observed.received().columns()
            + PilotPattern.ROWS * observed.pilots().columns();
    ByteBuffer out =
        ByteBuffer.allocate(1 + StoredLink.BYTES + 2 * Float.BYTES * elements)
            .order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer values = StoredLink.write(observed.link(), out.put(FORMAT)).asFloatBuffer();
    observed.pilots().writeTo(values);
    observed.received().writeTo(values);
    return out.array();
  }

  static Observation decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(1);
    if (bytes[0] < FORMAT) {
      throw new IllegalArgumentException("a training frame comes from a later release of peil");
    }
    Link link = bytes[0] == FORMAT ? StoredLink.read(in) : Link.readFrom(in);
    Observation observed =
        new Observation(link, Grid.of(link.bandwidth()), link.pilots().newGrid(), 0, 1);
    FloatBuffer values = in.asFloatBuffer();
    observed.pilots().readFrom(values);
    observed.received().readFrom(values);
    return observed;
  }
}
