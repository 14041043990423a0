package peil.cell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import peil.frontend.FrontEnd;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.receiver.SoftBits;
import peil.sampling.Resampler;
import peil.sampling.SampleWindow;
import peil.signalling.Mib;
import peil.signalling.Pbch;

/**
 * Finds the FDD cells in a stretch of a recording. The sync signals only propose: they also yield
 * cells that are not there. A cell counts when its MIB passes the CRC.
 */
final class CellSearch {
  static final double STRETCH_SECONDS = 0.08;

  private static final Bandwidth BAND = PrimarySearch.BAND;
  private static final double LEAST_SCORE = 11;
  private static final int CANDIDATES = 12;

  /** Noise that passes a CRC by chance agrees with its code word to about 0.35. */
  private static final double CONVINCING_ALONE = 0.45;

  private final SampleWindow window;
  private final double sampleRateHz;
  private final double ratio;

  CellSearch(SampleWindow window, double sampleRateHz) {
    this.window = window;
    this.sampleRateHz = sampleRateHz;
    ratio = sampleRateHz / BAND.sampleRateHz();
  }

  /** The cells in the stretch that begins at a sample, clearest first. */
  List<Cell> search(long first, OptionalInt onlyId) throws IOException {
    long end = window.reach(first + (long) (STRETCH_SECONDS * sampleRateHz));
    int length = (int) ((end - first) / ratio);
    if (length < BAND.samplesPerFrame() / 2) {
      return List.of();
    }
    ComplexVector samples = new ComplexVector(length);
    new Resampler(sampleRateHz, BAND.sampleRateHz(), BAND.edgeHz() + PrimarySearch.MAX_CFO_HZ)
        .read(window, (double) first, ratio, 0, samples);
    samples.scale((float) (1 / Math.sqrt(samples.energy() / length + Float.MIN_NORMAL)));
    SecondarySearch secondary = new SecondarySearch();
    List<SecondarySearch.Candidate> candidates =
        new PrimarySearch()
            .search(samples, length).stream()
                .map(peak -> secondary.identify(samples, length, peak))
                .filter(
                    candidate ->
                        candidate.score() > LEAST_SCORE
                            && candidate.cellId() == onlyId.orElse(candidate.cellId()))
                .sorted(Comparator.comparingDouble(SecondarySearch.Candidate::score).reversed())
                .toList();
    Map<Integer, Cell> cells = new HashMap<>();
    int tried = 0;
    try (Receiver receiver = ReceiverKind.LMMSE.open()) {
      for (SecondarySearch.Candidate candidate : candidates) {
        if (!cells.containsKey(candidate.cellId()) && tried++ < CANDIDATES) {
          confirm(candidate, first, end, receiver).ifPresent(cell -> cells.put(cell.id(), cell));
        }
      }
    }
    return cells.values().stream()
        .sorted(Comparator.comparingDouble(Cell::clarity).reversed())
        .toList();
  }

  private Optional<Cell> confirm(
      SecondarySearch.Candidate candidate, long first, long end, Receiver receiver)
      throws IOException {
    // A frame that seems to begin a few samples before the recording does is still whole.
    double radioFrame = 2 * PrimarySearch.HALF_FRAME * (1 + 1e-6 * candidate.clockPpm());
    double start =
        first
            + ratio
                * (candidate.start() < -BAND.prefixLength(0)
                    ? candidate.start() + radioFrame
                    : candidate.start());
    Tracker tracker =
        new Tracker(
            window,
            sampleRateHz,
            link(candidate, 1),
            start,
            candidate.cfoHz(),
            candidate.clockPpm());
    List<Tracker.Reading> readings = new ArrayList<>();
    List<Pbch.Decoding> decodings = new ArrayList<>();
    ComplexVector frame = new ComplexVector(BAND.samplesPerFrame());
    while (tracker.needs() < end) {
      Optional<Tracker.Reading> reading = tracker.cut(frame);
      if (reading.isEmpty()) {
        break;
      }
      for (int ports = 1; ports <= 2 && reading.get().link().subframe() == 0; ports++) {
        Link link = link(candidate, ports);
        int radioFrames = readings.size() / Link.SUBFRAMES;
        Pbch.decode(SoftBits.of(receiver.receive(new FrontEnd().observe(frame, link, 0))), link)
            .filter(found -> Math.min(2, found.mib().ports()) == link.ports())
            .ifPresent(
                found ->
                    decodings.add(
                        new Pbch.Decoding(found.mib().after(-radioFrames), found.agreement())));
      }
      readings.add(reading.get());
    }
    return trusted(decodings).map(mib -> describe(candidate, mib, start, readings, decodings));
  }

  private static Link link(SecondarySearch.Candidate candidate, int ports) {
    return new Link(BAND, Modulation.QPSK, candidate.cellId(), 0, ports, Load.UNKNOWN);
  }

  /** So many decodings are tried that one CRC can pass by chance; it needs support. */
  private static Optional<Mib> trusted(List<Pbch.Decoding> decodings) {
    return decodings.stream()
        .filter(
            one ->
                one.agreement() > CONVINCING_ALONE
                    || decodings.stream().filter(other -> other.mib().equals(one.mib())).count()
                        > 1)
        .max(Comparator.comparingDouble(Pbch.Decoding::agreement))
        .map(Pbch.Decoding::mib);
  }

  /** A line through the subframes' starts gives the clock. Too few leave it at the cell's own. */
  private Cell describe(
      SecondarySearch.Candidate candidate,
      Mib mib,
      double start,
      List<Tracker.Reading> readings,
      List<Pbch.Decoding> decodings) {
    SimpleRegression line = new SimpleRegression();
    double nominal = sampleRateHz * Bandwidth.FRAME_SECONDS;
    IntStream.range(0, readings.size())
        .forEach(i -> line.addData(i, readings.get(i).start() - start - i * nominal));
    boolean enough = readings.size() >= 2 * Link.SUBFRAMES;
    double meanStart =
        start
            + (enough
                ? line.getIntercept()
                : IntStream.range(0, readings.size())
                    .mapToDouble(i -> readings.get(i).start() - start - i * nominal)
                    .average()
                    .orElseThrow());
    double cfoHz =
        readings.stream().mapToDouble(Tracker.Reading::cfoHz).average().orElseThrow()
            + Tracker.hertz(
                readings.stream().map(Tracker.Reading::turn).reduce(Complex.ZERO, Complex::add));
    double power = readings.stream().mapToDouble(Tracker.Reading::power).average().orElseThrow();
    return new Cell(
        candidate.cellId(),
        mib,
        start,
        cfoHz,
        enough ? 1e6 * line.getSlope() / nominal : 0,
        10 * Math.log10(power / BAND.fftSize() + Double.MIN_NORMAL),
        meanStart,
        decodings.stream()
            .filter(found -> found.mib().equals(mib))
            .mapToDouble(Pbch.Decoding::agreement)
            .sum());
  }
}
