package peil.ofdm.internal;

import java.nio.ByteBuffer;
import peil.ofdm.Link;
import peil.ofdm.Load;

/** A link in a training example, with its ports and its load. */
public final class StoredLink {
  public static final int BYTES = Link.BYTES + 2;

  private StoredLink() {}

  public static ByteBuffer write(Link link, ByteBuffer out) {
    return link.writeTo(out).put((byte) link.ports()).put((byte) link.load().code());
  }

  public static Link read(ByteBuffer in) {
    Link plain = Link.readFrom(in);
    return new Link(
        plain.bandwidth(),
        plain.modulation(),
        plain.cellId(),
        plain.subframe(),
        in.get(),
        Load.ofCode(in.get()));
  }
}
