package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.ofdm.internal.ReferenceSignals;

/**
 * Looks for the pilots of all 504 cells at every timing, so a cell needs no sync signals to be
 * found. The product of one pilot with its neighbour's conjugate is free of the channel, and adds
 * up over symbols and radio frames. The sum over the 20 slots is a cyclic correlation, taken by a
 * DFT.
 */
final class NeighbourSearch {
  private static final int SLOTS = 20;

  /** Timings within a slot, a quarter of a symbol apart. */
  private static final int OFFSETS = 30;

  /** The pilots around DC that are used, which are the same at every bandwidth. */
  private static final int PILOTS = 48;

  /** Products in a slot's two pilot symbols. */
  private static final int PRODUCTS = 2 * (PILOTS - 1);

  private static final int SHIFTS = PilotPattern.SPACING;
  private static final int CELLS = Link.CELL_IDS / SHIFTS;

  /** Noise alone passes this, at any of the 302,400 guesses, once in 10,000 searches. */
  private static final double THRESHOLD = 22;

  private static final ComplexVector DFT =
      Matrices.phasors(SLOTS, SLOTS, (i, j) -> -2 * Math.PI * i * j / SLOTS);

  /** {@code timingMicros} is right up to a multiple of 11.1 µs. */
  record Match(int cellId, double timingMicros, double strength) {}

  /** By shift and the DFT's bin, [2·product, cell]: the real parts, then the imaginary ones. */
  private static final class Templates {
    private static final Map<CyclicPrefix, float[][][]> ALL = new ConcurrentHashMap<>();

    static float[][][] of(CyclicPrefix prefix) {
      return ALL.computeIfAbsent(
          prefix,
          unused ->
              IntStream.range(0, SHIFTS)
                  .mapToObj(shift -> of(prefix, shift))
                  .toArray(float[][][]::new));
    }

    private static float[][] of(CyclicPrefix prefix, int shift) {
      ComplexVector products = new ComplexVector(SLOTS * PRODUCTS * CELLS);
      ComplexVector sent = new ComplexVector(PILOTS);
      float[] re = sent.re();
      float[] im = sent.im();
      for (int cell = 0; cell < CELLS; cell++) {
        for (int row = 0; row < 2 * SLOTS; row++) {
          ReferenceSignals.fill(
              SHIFTS * cell + shift, row / 2, prefix.pilotSymbol(row % 2), prefix, sent);
          for (int m = 0; m < PILOTS - 1; m++) {
            products.set(
                (row * (PILOTS - 1) + m) * CELLS + cell,
                re[m + 1] * re[m] + im[m + 1] * im[m],
                im[m + 1] * re[m] - re[m + 1] * im[m]);
          }
        }
      }
      ComplexVector bins = transform(Kernels.best(), products, 1);
      int size = PRODUCTS * CELLS;
      float[][] templates = new float[SLOTS][2 * size];
      for (int bin = 0; bin < SLOTS; bin++) {
        System.arraycopy(bins.re(), bin * size, templates[bin], 0, size);
        System.arraycopy(bins.im(), bin * size, templates[bin], size, size);
      }
      return templates;
    }
  }

  private final SiteWorkspace work;

  /** By shift, [slot, offset, product]. */
  private final ComplexVector[] sums = new ComplexVector[SHIFTS];

  NeighbourSearch(SiteWorkspace work) {
    this.work = work;
    Arrays.setAll(sums, shift -> new ComplexVector(SLOTS * OFFSETS * PRODUCTS));
  }

  /** The DFT over the slots of [slot, anything], or with a sign of −1 its inverse. */
  private static ComplexVector transform(Kernels kernels, ComplexVector values, int sign) {
    ComplexVector result = new ComplexVector(values.length());
    ComplexVector bySines = new ComplexVector(values.length());
    kernels.multiply(DFT.re(), values, result, SLOTS, SLOTS, values.length() / SLOTS);
    kernels.multiply(DFT.im(), values, bySines, SLOTS, SLOTS, values.length() / SLOTS);
    result.addScaled(bySines, 0, sign);
    return result;
  }

  /** Adds a frame's samples. */
  void add(ComplexVector samples, int subframe) {
    Bandwidth bandwidth = work.bandwidth;
    int size = bandwidth.fftSize();
    for (int offset = 0; offset < OFFSETS; offset++) {
      for (int row = -2; row < 4; row++) {
        int slot = Math.floorDiv(row, 2);
        int start =
            slot * samples.length() / 2
                + offset * size / 4
                + work.numerology.bodyStart(work.numerology.prefix().pilotSymbol(row & 1));
        if (start >= 0 && start + size <= samples.length()) {
          samples.copyTo(start, work.body, 0, size);
          work.toGrid(work.body, 0, work.next);
          addProducts(
              (Math.floorMod(2 * subframe + slot, SLOTS) * OFFSETS + offset) * PRODUCTS, row & 1);
        }
      }
    }
  }

  private void addProducts(int at, int row) {
    int prb = work.bandwidth.prb();
    int used = Math.min(PILOTS / 2, prb);
    int from = work.grid.column(SHIFTS * (prb - used));
    float weight =
        1 / (work.kernels.energy(work.next, from, from + 2 * SHIFTS * used + 1) + 1e-12f);
    float[] re = work.next.re();
    float[] im = work.next.im();
    for (int shift = 0; shift < SHIFTS; shift++) {
      float[] sumRe = sums[shift].re();
      float[] sumIm = sums[shift].im();
      for (int m = -used; m < used - 1; m++) {
        int k = from + SHIFTS * (m + used) + (shift + 3 * row) % SHIFTS + (m < 0 ? 0 : 1);
        int l = k + SHIFTS + (m == -1 ? 1 : 0);
        int i = at + row * (PILOTS - 1) + PILOTS / 2 + m;
        sumRe[i] += weight * (re[l] * re[k] + im[l] * im[k]);
        sumIm[i] += weight * (im[l] * re[k] - re[l] * im[k]);
      }
    }
  }

  /** Each cell that stands out, at its best timing; the strongest first. */
  List<Match> matches() {
    List<Match> matches = new ArrayList<>();
    for (int shift = 0; shift < SHIFTS; shift++) {
      ComplexVector correlations = correlate(shift);
      double[] energies = new double[OFFSETS];
      for (int i = 0; i < SLOTS * OFFSETS; i++) {
        energies[i % OFFSETS] +=
            (double) SLOTS
                    * SLOTS
                    * work.kernels.energy(sums[shift], i * PRODUCTS, (i + 1) * PRODUCTS)
                + Double.MIN_NORMAL;
      }
      for (int cell = 0; cell < CELLS; cell++) {
        double strongest = THRESHOLD;
        int best = -1;
        for (int timing = 0; timing < SLOTS * OFFSETS; timing++) {
          double re = correlations.re()[timing * CELLS + cell];
          double im = correlations.im()[timing * CELLS + cell];
          if (re * re + im * im > strongest * energies[timing % OFFSETS]) {
            strongest = (re * re + im * im) / energies[timing % OFFSETS];
            best = timing;
          }
        }
        if (best >= 0) {
          double turn =
              Math.atan2(
                  correlations.im()[best * CELLS + cell], correlations.re()[best * CELLS + cell]);
          matches.add(
              new Match(
                  SHIFTS * cell + shift,
                  best * Neighbour.PERIOD_MICROS / (SLOTS * OFFSETS)
                      - turn / (4 * Math.PI) * DelaySpread.WIDEST_MICROS,
                  strongest));
        }
      }
    }
    matches.sort(Comparator.comparingDouble(match -> -match.strength));
    return matches;
  }

  /** [slots late, offset, cell]. */
  private ComplexVector correlate(int shift) {
    ComplexVector bins = transform(work.kernels, sums[shift], 1);
    ComplexVector byBin = new ComplexVector(SLOTS * OFFSETS * CELLS);
    float[] rows = new float[2 * OFFSETS * 2 * PRODUCTS];
    float[] product = new float[2 * OFFSETS * CELLS];
    float[] negated = Matrices.of(1, bins.length(), (unused, i) -> -bins.re()[i]);
    for (int bin = 0; bin < SLOTS; bin++) {
      for (int offset = 0; offset < OFFSETS; offset++) {
        int from = (bin * OFFSETS + offset) * PRODUCTS;
        System.arraycopy(bins.re(), from, rows, 2 * offset * PRODUCTS, PRODUCTS);
        System.arraycopy(bins.im(), from, rows, (2 * offset + 1) * PRODUCTS, PRODUCTS);
        System.arraycopy(bins.im(), from, rows, 2 * (OFFSETS + offset) * PRODUCTS, PRODUCTS);
        System.arraycopy(negated, from, rows, (2 * (OFFSETS + offset) + 1) * PRODUCTS, PRODUCTS);
      }
      work.kernels.multiply(
          rows,
          Templates.of(work.numerology.prefix())[shift][bin],
          product,
          2 * OFFSETS,
          2 * PRODUCTS,
          CELLS);
      System.arraycopy(product, 0, byBin.re(), bin * OFFSETS * CELLS, OFFSETS * CELLS);
      System.arraycopy(
          product, OFFSETS * CELLS, byBin.im(), bin * OFFSETS * CELLS, OFFSETS * CELLS);
    }
    return transform(work.kernels, byBin, -1);
  }
}
