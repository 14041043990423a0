package peil.cell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.sampling.Discontinuity;
import peil.sampling.Resampler;
import peil.sampling.SampleWindow;
import peil.signalling.Mib;

/** Finds the cells in a stretch of a recording. Not thread-safe. */
final class CellSearch {
  static final double STRETCH_SECONDS = 5e-3 * PrimarySearch.HALF_FRAMES;

  /** The sync signals reach this far to each side. A little of them may lie outside the band. */
  static final double EDGE_HZ = 450_000;

  /** Cells with one id that are closer than this are one. */
  private static final double SAME_HZ = 50_000;

  /** For each offset that is searched around. */
  private static final int CONFIRMATIONS = 12;

  /** A sequence shifted by whole subcarriers still correlates, up to a symbol earlier or later. */
  private static final int GHOST_SAMPLES = 140;

  private static final double GHOST_HZ = 1.1e6;

  private final SampleWindow window;
  private final double sampleRateHz;
  private final SubframeReader narrow;
  private final SecondarySearch secondary;
  private final Acquisition acquisition;
  private SecondarySearch.@Nullable Candidate likeliest;

  CellSearch(SampleWindow window, double sampleRateHz, @Nullable Double centreHz) {
    this.window = window;
    this.sampleRateHz = sampleRateHz;
    narrow =
        new SubframeReader(
            window, sampleRateHz, new Link(BlockSpectra.NARROW, Modulation.QPSK, 0, 0));
    secondary = new SecondarySearch(narrow);
    acquisition = new Acquisition(narrow, centreHz);
  }

  /** A reader of 6 PRB of a cell. */
  SubframeReader narrow(Link link, Mib mib) {
    return narrow.with(Acquisition.link(link, BlockSpectra.NARROW, mib));
  }

  /** The candidate with the clearest sync signals, of all that had no MIB. */
  Optional<SecondarySearch.Candidate> likeliest() {
    return Optional.ofNullable(likeliest);
  }

  static boolean same(int id, double cfoHz, int otherId, double otherHz) {
    return id == otherId && Math.abs(cfoHz - otherHz) < SAME_HZ;
  }

  /** The samples from one on, as far as the recording goes on unbroken. */
  Stretch stretch(long first) throws IOException {
    long wanted = first + (long) ((STRETCH_SECONDS + 1e-4) * sampleRateHz);
    return new Stretch(
        first,
        window
            .discontinuity(first, wanted)
            .map(Discontinuity::sample)
            .orElse(window.reach(wanted)));
  }

  /** Whether a candidate needs no confirming. */
  interface Known {
    boolean has(int cellId, double cfoHz);
  }

  /** One search after another may go through it. */
  final class Stretch {
    final long first;
    final long end;
    private @Nullable BlockSpectra spectra;

    /** Those that a cell has given. */
    private final List<PrimarySearch.Peak> explained = new ArrayList<>();

    private final List<Cell> cells = new ArrayList<>();

    private Stretch(long first, long end) {
      this.first = first;
      this.end = end;
    }

    /** At the least multiple of 1.92 Msps that holds the band, and has a quick FFT. */
    private BlockSpectra spectra() throws IOException {
      if (spectra == null) {
        double narrowHz = BlockSpectra.NARROW.sampleRateHz();
        int factor =
            IntStream.iterate((int) Math.ceil(0.999 * sampleRateHz / narrowHz), n -> n + 1)
                .filter(n -> 1_555_200 % n == 0)
                .findFirst()
                .orElseThrow();
        double step = sampleRateHz / (factor * narrowHz);
        ComplexVector samples = new ComplexVector((int) ((end - first) / step));
        if (step == 1) {
          window.copy(first, samples.length(), samples);
        } else {
          new Resampler(sampleRateHz, factor * narrowHz, 0.46 * sampleRateHz)
              .read(window, (double) first, step, 0, samples);
        }
        spectra = new BlockSpectra(samples, samples.length(), factor).withoutSpurs();
      }
      return spectra;
    }

    /**
     * The cells around some offsets, but for those that an earlier search of this stretch has
     * found.
     *
     * @param thorough whether to take twice the time, to gain about 1 dB
     * @param earliest from where a cell's first radio frame is looked for
     */
    List<Cell> search(List<Double> offsetsHz, boolean thorough, long earliest, Known known)
        throws IOException {
      if (offsetsHz.isEmpty()) {
        return List.of();
      }
      BlockSpectra blocks = spectra();
      List<PrimarySearch.Peak> peaks =
          offsetsHz.parallelStream()
              .flatMap(
                  hz ->
                      new PrimarySearch()
                              .search(
                                  blocks,
                                  hz,
                                  Math.max(Math.abs(hz), sampleRateHz / 2 - EDGE_HZ),
                                  thorough)
                              .stream())
              .sorted(Comparator.comparingDouble(PrimarySearch.Peak::strength).reversed())
              .toList();
      int before = cells.size();
      Map<Long, Integer> tries = new HashMap<>();
      for (PrimarySearch.Peak peak : peaks) {
        long group = Math.round(peak.offsetHz() / (2 * PrimarySearch.REACH_HZ));
        if (tries.getOrDefault(group, 0) >= CONFIRMATIONS || isGhost(peak)) {
          continue;
        }
        for (SecondarySearch.Candidate candidate :
            secondary.identify(peak, sampleRateHz, first, end)) {
          if (isNew(candidate, known)) {
            tries.merge(group, 1, Integer::sum);
            Optional<Cell> cell = acquisition.confirm(candidate, first, earliest);
            cell.ifPresent(cells::add);
            if (cell.isEmpty()) {
              likeliest =
                  likeliest == null || candidate.score() > likeliest.score()
                      ? candidate
                      : likeliest;
              continue;
            }
          }
          explained.add(peak);
        }
      }
      return List.copyOf(cells.subList(before, cells.size()));
    }

    private boolean isNew(SecondarySearch.Candidate candidate, Known known) {
      int id = candidate.link().cellId();
      double hz = candidate.lock().cfoHz();
      return !known.has(id, hz)
          && cells.stream().noneMatch(cell -> same(id, hz, cell.id(), cell.cfoHz()));
    }

    private boolean isGhost(PrimarySearch.Peak peak) {
      return explained.stream()
          .anyMatch(
              own -> {
                double hz = Math.abs(own.offsetHz() - peak.offsetHz());
                return own.near(peak, GHOST_SAMPLES)
                    && hz > 1.5 * PrimarySearch.STEP_HZ
                    && hz < GHOST_HZ;
              });
    }
  }
}
