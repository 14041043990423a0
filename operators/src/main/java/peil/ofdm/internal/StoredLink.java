package peil.ofdm.internal;

import java.nio.ByteBuffer;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;
import peil.ofdm.Link;
import peil.ofdm.Load;

/**
 * A link in a training example, with its ports, its load and its duplex mode. Its prefix is normal.
 */
public final class StoredLink {
  public static final int BYTES = Link.BYTES + 2;

  /** A bit of the load's byte. */
  private static final int TDD = 0x10;

  private StoredLink() {}

  public static ByteBuffer write(Link link, ByteBuffer out) {
    return link.writeTo(out)
        .put((byte) link.ports())
        .put((byte) (link.load().code() | (link.duplex() == Duplex.TDD ? TDD : 0)));
  }

  public static Link read(ByteBuffer in) {
    Link plain = Link.readFrom(in);
    int ports = in.get();
    int load = in.get();
    return new Link(
            plain.bandwidth(),
            plain.modulation(),
            plain.cellId(),
            plain.subframe(),
            ports,
            Load.ofCode(load & ~TDD))
        .with(CyclicPrefix.NORMAL, (load & TDD) != 0 ? Duplex.TDD : Duplex.FDD);
  }
}
