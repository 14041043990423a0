package peil.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import peil.ofdm.ComplexVector;
import peil.signalling.SyncSignals;

/**
 * Finds where a primary sync signal may lie. It correlates with each sequence at every 7.5 kHz of
 * offset, and adds up the half frames along each rate of clock drift. Not thread-safe.
 */
final class PrimarySearch {
  static final int HALF_FRAMES = 8;

  /** To each side of one search's centre. */
  static final double REACH_HZ = 105_000;

  static final double STEP_HZ = 7500;

  /**
   * Sectors 1 and 2 mirror each other, so only sector 0 needs a mirrored sequence. It comes last.
   */
  private static final List<ComplexVector> TEMPLATES =
      IntStream.rangeClosed(0, SyncSignals.SECTORS)
          .mapToObj(i -> BlockSpectra.template(sequence(i)))
          .toList();

  private static final int HALF_FRAME = BlockSpectra.HALF_FRAME;
  private static final int[] DRIFTS_PPM = {0, -25, 25, -50, 50, -75, 75, -100, 100};
  private static final int PEAKS_FOR_EACH_OFFSET = 3;
  private static final int PEAKS = 60;

  /**
   * A peak is worth a second look at this many times the usual, and with this strength in four half
   * frames in any case.
   */
  private static final double STANDS_OUT = 1.15;

  private static final float CLEAR = 30;

  /** Samples by which one cell's paths differ. It is also more than a drift comes to. */
  private static final int WIDTH = 12;

  private final BlockSpectra.Correlator correlator = new BlockSpectra.Correlator();
  private final float[] strengths = new float[(HALF_FRAMES + 1) * HALF_FRAME];
  private final float[] sum = new float[HALF_FRAME];
  private final float[] half = new float[HALF_FRAME];

  /**
   * A candidate.
   *
   * @param sequence its sector, or 3 for sector 0 mirrored
   * @param position of the first one's FFT window, at 1.92 Msps
   */
  record Peak(int sequence, double position, double offsetHz, double clockPpm, double strength) {
    /** Its sector if the recording is mirrored or not, or −1 if it cannot be so. */
    int sector(boolean mirrored) {
      return mirrored
          ? (sequence == 0 ? -1 : SyncSignals.SECTORS - sequence)
          : sequence == SyncSignals.SECTORS ? -1 : sequence;
    }

    /** Whether it lies within so many samples of another, in any half frame. */
    boolean near(Peak other, int samples) {
      return Math.abs(Math.IEEEremainder(position - other.position, HALF_FRAME)) <= samples;
    }
  }

  private static ComplexVector sequence(int number) {
    ComplexVector values = SyncSignals.primary(number % SyncSignals.SECTORS).copy();
    // The sequences are symmetric, so to mirror one is to conjugate it.
    for (int k = 0; number == SyncSignals.SECTORS && k < values.length(); k++) {
      values.im()[k] = -values.im()[k];
    }
    return values;
  }

  /**
   * The strongest candidates around an offset, and no further out than {@code limitHz}; strongest
   * first. Unless it is thorough, it gives up on a sequence and offset for which the first four
   * half frames show nothing.
   */
  List<Peak> search(BlockSpectra spectra, double centreHz, double limitHz, boolean thorough) {
    double usual = 0;
    int halves = Math.min(HALF_FRAMES, (spectra.windows + HALF_FRAME - 1) / HALF_FRAME);
    List<Peak> all = new ArrayList<>();
    float[][] weights = new float[0][];
    Arrays.fill(strengths, 0);
    int steps = (int) (REACH_HZ / STEP_HZ);
    for (int step = -steps, done = 0; step <= steps; step++) {
      double hz = centreHz + step * STEP_HZ;
      int bin = (int) Math.round(hz / BlockSpectra.BIN_HZ);
      if (Math.abs(hz) > limitHz) {
        continue;
      }
      // The band's energy changes slowly with the offset.
      weights =
          done++ % 4 == 0
              ? correlator.weights(spectra, bin + (int) (STEP_HZ / BlockSpectra.BIN_HZ))
              : weights;
      for (int sequence = 0; sequence < TEMPLATES.size(); sequence++) {
        int middle = HALF_FRAMES / 2 * HALF_FRAME;
        correlator.correlate(
            spectra, bin, TEMPLATES.get(sequence), weights, 0, middle, strengths, WIDTH);
        float most = sum(0);
        boolean promising =
            most
                > Math.min(
                    CLEAR,
                    Math.max(
                        0.85 * BlockSpectra.significant(Math.min(halves, HALF_FRAMES / 2)),
                        STANDS_OUT * usual));
        usual += (Math.min(most, CLEAR) - usual) * (usual == 0 ? 0.5 : 0.2);
        if (thorough || promising) {
          correlator.correlate(
              spectra,
              bin,
              TEMPLATES.get(sequence),
              weights,
              middle,
              spectra.windows,
              strengths,
              WIDTH);
          all.addAll(peaks(sequence, bin * BlockSpectra.BIN_HZ, BlockSpectra.significant(halves)));
        }
      }
    }
    List<Peak> peaks = distinct(all, PEAKS);
    // A cell's pilots repeat as its sync signals do, and make many small peaks all over its band.
    double crowd =
        thorough || peaks.size() < PEAKS / 2
            ? 0
            : Math.min(2 * CLEAR, STANDS_OUT * peaks.get(PEAKS / 2 - 1).strength);
    return peaks.stream().filter(peak -> peak.strength > crowd).toList();
  }

  /**
   * One of the two groups of four half frames holds half of any peak, and a drift hardly shows
   * within a group.
   */
  private List<Peak> peaks(int sequence, double offsetHz, double least) {
    List<Peak> peaks = new ArrayList<>();
    for (int first = 0; first < HALF_FRAMES; first += HALF_FRAMES / 2) {
      sum(first);
      float promising = (float) (0.42 * least);
      for (int n = above(sum, 0, promising); n < HALF_FRAME; n = above(sum, n + 1, promising)) {
        Peak peak = alongBestDrift(sequence, offsetHz, n, first + (HALF_FRAMES / 2 - 1) / 2.0);
        if (peak.strength > least) {
          peaks.add(peak);
        }
      }
    }
    return distinct(peaks, PEAKS_FOR_EACH_OFFSET);
  }

  /** Adds up four half frames, and returns the greatest sum. */
  private float sum(int first) {
    Arrays.fill(sum, 0);
    for (int i = first; i < first + HALF_FRAMES / 2; i++) {
      System.arraycopy(strengths, WIDTH + i * HALF_FRAME, half, 0, HALF_FRAME);
      add(half, sum);
    }
    float most = 0;
    for (int n = above(sum, 0, most); n < HALF_FRAME; n = above(sum, n + 1, most)) {
      most = sum[n];
    }
    return most;
  }

  private static void add(float[] values, float[] total) {
    for (int n = 0; n < total.length; n++) {
      total[n] += values[n];
    }
  }

  private static int above(float[] values, int from, float least) {
    int n = from;
    while (n < values.length && !(values[n] > least)) {
      n++;
    }
    return n;
  }

  /** Through sample n of half frame {@code pivot}. */
  private Peak alongBestDrift(int sequence, double offsetHz, int n, double pivot) {
    int best = 0;
    double most = 0;
    for (int ppm : DRIFTS_PPM) {
      double total = along(n, pivot, ppm);
      best = total > most ? ppm : best;
      most = Math.max(most, total);
    }
    double before = Math.min(most, along(n - 1, pivot, best));
    double after = Math.min(most, along(n + 1, pivot, best));
    return new Peak(
        sequence,
        n
            - pivot * HALF_FRAME * 1e-6 * best
            + (after - before) / (2 * (2 * most - before - after) + 1e-30),
        offsetHz,
        best,
        most);
  }

  private double along(int n, double pivot, int ppm) {
    double total = 0;
    for (int i = 0; i < HALF_FRAMES; i++) {
      total +=
          strengths[
              (int) (WIDTH + n + i * HALF_FRAME + (i - pivot) * HALF_FRAME * 1e-6 * ppm + 0.5)];
    }
    return total;
  }

  /** The strongest, less those that are the skirts of a stronger one. */
  private static List<Peak> distinct(List<Peak> peaks, int most) {
    peaks.sort(Comparator.comparingDouble(Peak::strength).reversed());
    List<Peak> kept = new ArrayList<>();
    for (int i = 0; i < peaks.size() && kept.size() < most; i++) {
      Peak peak = peaks.get(i);
      if (kept.stream()
          .noneMatch(
              other ->
                  other.sequence == peak.sequence
                      && other.near(peak, WIDTH)
                      && Math.abs(other.offsetHz - peak.offsetHz) < 1.5 * STEP_HZ)) {
        kept.add(peak);
      }
    }
    return kept;
  }
}
