package peil.cell;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.internal.SyncSequences;
import peil.sampling.IqOrder;
import peil.signalling.SyncSignals;

/**
 * Checks that a cell's sync signals lie where tracking expects them, and finds them if they do not.
 * Fading only weakens them, so it takes a better place elsewhere to move a lock. Not thread-safe.
 */
final class SyncMonitor {
  /** Lags are in samples at 1.92 Msps. A routine check looks so far to each side. */
  private static final int NEAR = 160;

  /** Where the strongest path may lie from the paths' mean. */
  private static final int EARLIEST = -5;

  private static final int LATEST = 10;

  /** Strengths are for one half frame: about 2 in noise, and at most 124. */
  private static final double FAINT = 8;

  private static final double WEAKENED = 0.4;
  private static final double BETTER = 2.5;

  /** Within so many lags another path may lie, so the lock's own must be gone. */
  private static final int ECHO = 40;

  private static final double BETTER_THAN_ECHO = 6;

  /** Out of step by a value, a cell keeps part of its strength. */
  private static final double SLIPPED = 1.25;

  /** On top of {@link BlockSpectra#significant}, since so many lags are tried. */
  private static final double MARGIN = 8;

  /** A lag that has had this share of the strongest is a path, such as a repeater's. */
  private static final double PATH = 0.06;

  private static final float MEMORY = 0.1f;
  private static final float KEPT = 0.997f;

  private final SubframeReader reader;
  private final BlockSpectra.Correlator correlator = new BlockSpectra.Correlator();
  private final ComplexVector primary;
  private final List<ComplexVector> secondaries;
  private final int secondaryStart;
  private final int distance;

  /** By lag: the strength of late, and the most that it has had in the last seconds. */
  private final float[] recent = new float[2 * NEAR];

  private final float[] paths = new float[2 * NEAR];

  private double usual;

  /** At the last check that passed. */
  private double last = Double.POSITIVE_INFINITY;

  /**
   * What a look has shown.
   *
   * @param lock where the sync signals are, on their strongest path if they have moved; null if
   *     nowhere
   */
  record Finding(@Nullable Lock lock, boolean moved) {
    static final Finding NONE = new Finding(null, false);
  }

  /** With a reader of 6 PRB, and the pilots' usual fit. */
  SyncMonitor(SubframeReader reader, double usualFit) {
    this.reader = reader;
    Link link = reader.link;
    primary = BlockSpectra.template(SyncSignals.primary(link.cellId() % SyncSignals.SECTORS));
    secondaries =
        Stream.of(false, true)
            .map(late -> BlockSpectra.template(SyncSequences.secondary(link.cellId(), late)))
            .toList();
    secondaryStart = link.numerology().bodyStart(link.duplex().secondarySyncSymbol(link.prefix()));
    distance =
        link.numerology().bodyStart(link.duplex().primarySyncSymbol(link.prefix()))
            - secondaryStart;
    usual = SyncSignals.LENGTH * usualFit;
  }

  /**
   * Whether nothing speaks against the lock of a subframe 0 or 5. It reads further only in doubt.
   */
  boolean confirms(Lock lock) throws IOException {
    Strengths one = new Strengths(lock, paths.length, 1);
    Strengths seen = one.doubtful() ? new Strengths(lock, paths.length, 3) : one;
    if (seen.doubtful()) {
      return false;
    }
    for (int lag = 0; seen.halves > 0 && lag < paths.length; lag++) {
      recent[lag] += MEMORY * (seen.values[0][lag] / seen.halves - 2 - recent[lag]);
      paths[lag] = Math.max(KEPT * paths[lag], recent[lag]);
    }
    usual += seen.halves == 0 ? 0 : MEMORY * (seen.expected() / seen.halves - usual);
    last = seen.halves == 0 ? last : seen.expected() / seen.halves;
    return true;
  }

  /**
   * Looks at every timing from a subframe 0 or 5 on, also as if a value had been lost, in up to so
   * many half frames.
   */
  Finding find(Lock lock, int mostHalves) throws IOException {
    for (int halves = Math.min(2, mostHalves); halves <= mostHalves; halves += 4) {
      Strengths same = new Strengths(lock, BlockSpectra.HALF_FRAME, halves);
      Strengths slipped =
          new Strengths(lock.in(lock.order().afterSlip()), BlockSpectra.HALF_FRAME, halves);
      Strengths best = slipped.best() > SLIPPED * same.best() ? slipped : same;
      double least = BlockSpectra.significant(2 * same.halves) + MARGIN;
      if (same.halves > 0
          && best.best() > Math.max(least, best.needed(lock.order()) * same.expected())
          && (best.lock.order() != lock.order() || !best.onPath())) {
        return new Finding(best.lockAtBest(), true);
      }
      if (same.halves > 0
          && (same.expected() > least - MARGIN || (same.best() > least && same.onPath()))) {
        usual = Math.min(usual, same.expected() / same.halves / WEAKENED);
        return new Finding(lock, false);
      }
    }
    return Finding.NONE;
  }

  /** Where a subframe 0 or 5 begins on the strongest path. */
  double strongestPath(Lock lock) throws IOException {
    float[] values = new Strengths(lock, paths.length, 4).values[0];
    int top = NEAR + EARLIEST;
    for (int lag = top; lag <= NEAR + LATEST; lag++) {
      top = values[lag] > values[top] ? lag : top;
    }
    double before = Math.min(values[top], values[top - 1]);
    double after = Math.min(values[top], values[top + 1]);
    return lock.position()
        + step(lock)
            * (top - NEAR + (after - before) / (2 * (2 * values[top] - before - after) + 1e-30));
  }

  private static double step(Lock lock) {
    return lock.length() / BlockSpectra.NARROW.samplesPerFrame();
  }

  /**
   * Of both sync signals, summed over the half frames that the recording has before its next
   * discontinuity.
   */
  private final class Strengths {
    final Lock lock;

    /** By lag from {@code −NEAR}: for the lock's own half of the radio frame, and for the other. */
    final float[][] values;

    int halves;
    private int bestHalf;
    private int bestLag;

    Strengths(Lock lock, int lags, int most) throws IOException {
      this.lock = lock;
      values = new float[2][lags];
      float[] primaries = new float[lags];
      ComplexVector samples = new ComplexVector(lags + distance + BlockSpectra.NARROW.fftSize());
      float[] one = new float[samples.length()];
      for (; halves < most && holds(lock.after(5L * halves)); halves++) {
        reader.samples(lock.after(5L * halves), secondaryStart - NEAR, samples);
        BlockSpectra spectra = new BlockSpectra(samples, samples.length(), 1).withoutSpurs();
        float[][] weights = correlator.weights(spectra, 0);
        correlator.correlate(spectra, 0, primary, weights, one, 0);
        add(one, distance, primaries);
        for (int half = 0; half < 2; half++) {
          correlator.correlate(
              spectra,
              0,
              secondaries.get((lock.subframe() / 5 + halves + half) % 2),
              weights,
              one,
              0);
          add(one, 0, values[half]);
        }
      }
      for (int half = 0; half < 2; half++) {
        for (int lag = 0; lag < lags; lag++) {
          // A third of all cells share the primary signal, so it counts little without the
          // secondary one.
          values[half][lag] += Math.min(primaries[lag], 2 * (values[half][lag] + halves));
          if (values[half][lag] > best()) {
            bestHalf = half;
            bestLag = lag;
          }
        }
      }
    }

    private boolean holds(Lock half) throws IOException {
      long end =
          (long)
              (half.position()
                  + step(half) * (secondaryStart + distance + BlockSpectra.NARROW.fftSize()));
      return reader.window.discontinuity((long) lock.position() + 1, end).isEmpty()
          && reader.window.reach(end) == end;
    }

    private void add(float[] strengths, int from, float[] sums) {
      for (int lag = 0; lag < sums.length; lag++) {
        sums[lag] += strengths[from + lag];
      }
    }

    float best() {
      return values[bestHalf][bestLag];
    }

    float expected() {
      float most = 0;
      for (int lag = NEAR + EARLIEST; lag <= NEAR + LATEST; lag++) {
        most = Math.max(most, values[0][lag]);
      }
      return most;
    }

    /** How many times stronger its best must be than what a lock in some order of I and Q has. */
    double needed(IqOrder order) {
      int lag = bestHalf == 0 ? bestLag - NEAR : NEAR;
      return lag >= EARLIEST && lag <= LATEST
          ? (order == lock.order() ? BETTER : SLIPPED)
          : Math.abs(lag) < ECHO ? BETTER_THAN_ECHO : BETTER;
    }

    boolean onPath() {
      // A gap is sudden, and a path that takes over from one that has faded away is not.
      if (bestHalf == 0 && Math.abs(bestLag - NEAR) < ECHO && best() > 2 * last * halves) {
        return true;
      }
      return bestHalf == 0
          && bestLag < paths.length
          && paths[bestLag]
              > Math.max(
                  FAINT / 4,
                  PATH
                      * IntStream.range(0, paths.length)
                          .mapToDouble(lag -> paths[lag])
                          .max()
                          .orElseThrow());
    }

    boolean doubtful() {
      return halves > 0
          && (expected() < halves * Math.max(FAINT, WEAKENED * usual)
              || (best() > Math.max(BlockSpectra.significant(2 * halves), BETTER * expected())
                  && !onPath()));
    }

    Lock lockAtBest() {
      Lock moved = lock.moved((bestLag - NEAR) * step(lock), 0, 0);
      return bestHalf == 0 ? moved : moved.otherHalf();
    }
  }
}
