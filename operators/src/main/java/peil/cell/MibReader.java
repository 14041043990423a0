package peil.cell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import peil.frontend.Observation;
import peil.ofdm.Link;
import peil.signalling.Mib;
import peil.signalling.Pbch;

/** Reads a cell's MIB from as few radio frames as it takes. */
final class MibReader {
  /** Two periods of 40 ms hold a whole one. */
  private static final int MOST_FRAMES = 2 * Pbch.QUARTERS;

  private MibReader() {}

  /**
   * As the radio frame has it that begins at a lock.
   *
   * @param ports the counts to try
   */
  static Optional<Mib> read(SubframeReader reader, Lock first, List<Integer> ports)
      throws IOException {
    List<List<float[]>> byPorts =
        ports.stream().<List<float[]>>map(unused -> new ArrayList<>()).toList();
    boolean more = reader.follows(first, first);
    for (int frames = 1; more; frames++) {
      Observation observed = reader.observe(first.after((frames - 1L) * Link.SUBFRAMES));
      more =
          frames < MOST_FRAMES
              && reader.follows(first, first.after((long) frames * Link.SUBFRAMES));
      for (int i = 0; i < ports.size(); i++) {
        int count = ports.get(i);
        byPorts.get(i).add(BroadcastBits.of(observed, count));
        Optional<Mib> mib =
            Integer.bitCount(frames) == 1 || !more
                ? Pbch.combine(byPorts.get(i), reader.link.cellId())
                    .map(Pbch.Decoding::mib)
                    .filter(found -> found.ports() == count)
                : Optional.empty();
        if (mib.isPresent()) {
          return mib;
        }
      }
    }
    return Optional.empty();
  }
}
