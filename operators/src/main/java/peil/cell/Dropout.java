package peil.cell;

import java.io.IOException;
import java.util.Optional;
import peil.ofdm.ComplexVector;
import peil.sampling.SampleWindow;

/**
 * Samples that a driver or a recorder has filled in with one value, which {@link DcBlocker} has
 * made zero.
 *
 * @param end the sample after the last
 */
record Dropout(long start, long end) {
  /** Less than a symbol may be the silence around a TDD cell's downlink. */
  private static final double LEAST_SUBFRAMES = 0.06;

  /** Finds those of a subframe. */
  static final class Finder {
    private final SampleWindow window;
    private final ComplexVector block = new ComplexVector(1024);

    Finder(SampleWindow window) {
      this.window = window;
    }

    Optional<Dropout> in(Lock lock) throws IOException {
      long end = window.reach((long) lock.end());
      long first = -1;
      long last = -1;
      long zeros = 0;
      for (long at = Math.max(0, (long) lock.position()); at < end; at += block.length()) {
        int count = (int) Math.min(block.length(), end - at);
        window.copy(at, count, block);
        for (int n = 0; n < count; n++) {
          if (block.re()[n] == 0 && block.im()[n] == 0) {
            first = zeros++ == 0 ? at + n : first;
            last = at + n;
          }
        }
      }
      return zeros > LEAST_SUBFRAMES * lock.length()
          ? Optional.of(new Dropout(first, last + 1))
          : Optional.empty();
    }
  }

  Dropout until(Dropout later) {
    return new Dropout(start, later.end);
  }
}
