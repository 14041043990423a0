package peil.cell;

import java.io.IOException;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.StatUtils;
import peil.ofdm.Bandwidth;
import peil.ofdm.Duplex;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.sampling.IqOrder;
import peil.signalling.Mib;

/** Finds where a cell's first radio frame lies, and in what order I and Q are there. */
final class FirstFrame {
  /** With such a fit, one subframe's pilots tell whether a cell is there. */
  static final double STRONG = 0.45;

  static final IntPredicate WITH_SYNC = subframe -> subframe % 5 == 0;

  /** That tell the order of I and Q. */
  private static final int ORDER_PILOTS = 384;

  /**
   * So many radio frames at a recording's start are taken to lie in a fade. They count, since a
   * reference counts them.
   */
  private static final int FADED_FRAMES = 3;

  private FirstFrame() {}

  /** From a sample on, for a cell that was found at some later subframe 0. */
  static Lock of(
      SubframeReader reader,
      SyncMonitor monitor,
      Mib mib,
      Lock found,
      long earliest,
      double usualFit)
      throws IOException {
    return inOrder(reader, mib, place(reader, monitor, found, earliest, usualFit), usualFit);
  }

  /**
   * As {@link Lock#from}, but a frame that seems to begin a few samples before the recording does
   * is still whole.
   */
  static Lock from(Lock lock, double sample, int period) {
    return lock.from(sample - 0.005 * lock.length(), period);
  }

  /** The cell may come on late, or a gap may lie before the place where it was found. */
  private static Lock place(
      SubframeReader reader, SyncMonitor monitor, Lock found, long earliest, double usualFit)
      throws IOException {
    boolean strong = usualFit >= STRONG;
    double radioFrame = Link.SUBFRAMES * found.length();
    for (int frames = 0;
        (strong || frames == 0)
            && earliest + frames * radioFrame < found.after(Acquisition.SUBFRAMES).position();
        frames++) {
      double from = earliest + frames * radioFrame;
      for (int half = 0; half < 2; half++) {
        SyncMonitor.Finding finding =
            monitor.find(found.from(from + (half - 0.5) * radioFrame / 2, 5), 1);
        Lock other =
            finding.lock() != null && finding.moved()
                ? from(finding.lock(), from, Link.SUBFRAMES)
                : null;
        if (other != null && fits(reader, other, usualFit)) {
          return reader.centred(other, reader.read(other, 1, WITH_SYNC));
        }
      }
      Lock expected = from(found, from, Link.SUBFRAMES);
      if (strong && fits(reader, expected, usualFit)) {
        return earliest == 0 && frames <= FADED_FRAMES ? from(found, 0, Link.SUBFRAMES) : expected;
      }
    }
    return earliest == 0 ? from(found, 0, Link.SUBFRAMES) : found;
  }

  /** Whether a subframe is there, from its start to its end as far as noise lets that show. */
  private static boolean fits(SubframeReader reader, Lock lock, double usualFit)
      throws IOException {
    return reader.read(lock, 1, WITH_SYNC).stream()
        .anyMatch(
            reading ->
                usualFit < STRONG
                    ? reading.fit() > Math.max(usualFit / 2, 2 * reader.noiseFit())
                    : StatUtils.min(reading.rowFits()) > usualFit / 3);
  }

  /**
   * Out of step by a value, a cell still shows, mirrored, but part of its power goes to an image.
   * The widest band tells best.
   */
  private static Lock inOrder(SubframeReader narrow, Mib mib, Lock lock, double usualFit)
      throws IOException {
    Bandwidth bandwidth = Cell.within(mib.bandwidth(), lock.cfoHz(), lock.sampleRateHz());
    SubframeReader wide =
        bandwidth == BlockSpectra.NARROW
            ? narrow
            : new SubframeReader(
                narrow.window, lock.sampleRateHz(), Acquisition.link(narrow.link, bandwidth, mib));
    int subframes = Math.max(2, ORDER_PILOTS / PilotPattern.ROWS / wide.link.pilots().perRow());
    double margin = 1.005 + 1.6 / Math.sqrt(ORDER_PILOTS * usualFit / (1 - usualFit));
    Lock best = lock;
    double most = margin * power(first(wide, lock, subframes));
    for (IqOrder order : IqOrder.values()) {
      List<SubframeReader.Reading> readings =
          order == lock.order() ? List.of() : first(wide, lock.in(order), subframes);
      if (power(readings) > most
          && readings.stream().mapToDouble(SubframeReader.Reading::fit).sum()
              > readings.size() * usualFit / 2) {
        most = power(readings);
        best = lock.in(order);
      }
    }
    return best;
  }

  /** So many subframes that are downlink in any case. */
  private static List<SubframeReader.Reading> first(SubframeReader reader, Lock lock, int subframes)
      throws IOException {
    return reader.link.duplex() == Duplex.FDD
        ? reader.read(lock, subframes, subframe -> true)
        : reader.read(lock, 5 * subframes, WITH_SYNC);
  }

  private static double power(List<SubframeReader.Reading> readings) {
    return readings.stream().mapToDouble(SubframeReader.Reading::power).sum();
  }
}
