package peil.cell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.Numerology;
import peil.ofdm.OfdmTransform;
import peil.sampling.IqOrder;
import peil.signalling.SyncSignals;

/**
 * Reads the secondary sync signal before a candidate primary one, with that as its pilot. How far
 * before it lies tells the duplex mode and the prefix. Not thread-safe.
 */
final class SecondarySearch {
  private static final Bandwidth BAND = BlockSpectra.NARROW;
  private static final int LENGTH = SyncSignals.LENGTH;
  private static final int SMOOTHING = 4;

  /** The most that the secondary signal lies before the primary one. */
  private static final int BEFORE = 480;

  /** Noise scores about 1 for each of 2,688 guesses. */
  private static final double LEAST_SCORE = 11;

  /** Cells in step with each other may share a primary signal. */
  private static final int CELLS_FOR_EACH_PEAK = 2;

  private static final List<float[]> SEQUENCES =
      IntStream.range(0, 2 * Link.CELL_IDS)
          .mapToObj(i -> SyncSignals.secondary(i / 2, i % 2 == 1))
          .toList();
  private static final List<ComplexVector> BODIES =
      IntStream.range(0, SyncSignals.SECTORS)
          .mapToObj(sector -> BlockSpectra.body(SyncSignals.primary(sector)))
          .toList();

  private final OfdmTransform transform = new OfdmTransform(BAND);
  private final SubframeReader reader;

  /**
   * A cell, unconfirmed.
   *
   * @param link of 6 PRB and one port
   * @param lock of a subframe 0 or 5 on the strongest path; it may lie before the first sample
   * @param ambiguityHz a step of the CFO that the sync signals hardly show
   */
  record Candidate(Link link, Lock lock, double ambiguityHz, double score) {}

  /** With a reader of 6 PRB. */
  SecondarySearch(SubframeReader reader) {
    this.reader = reader;
  }

  /** The likeliest cells for a peak among the samples from {@code first} to {@code end}. */
  List<Candidate> identify(PrimarySearch.Peak peak, double sampleRateHz, long first, long end)
      throws IOException {
    double ratio = sampleRateHz / BAND.sampleRateHz();
    Lock primary =
        new Lock(
            sampleRateHz,
            first + ratio * peak.position(),
            0,
            peak.offsetHz(),
            peak.clockPpm(),
            IqOrder.AS_IS);
    List<ComplexVector> halves = new ArrayList<>();
    for (int i = 0;
        i < PrimarySearch.HALF_FRAMES
            && primary.after(5L * i).position() + ratio * (BAND.fftSize() - 1) <= end;
        i++) {
      halves.add(new ComplexVector(BEFORE + BAND.fftSize() + 1));
      reader.samples(primary.after(5L * i), -BEFORE, halves.get(i));
    }
    List<Candidate> found = new ArrayList<>();
    for (IqOrder order : List.of(IqOrder.AS_IS, IqOrder.MIRRORED)) {
      halves.forEach(samples -> order.undo(samples, samples.length() - 1));
      int sector = peak.sector(order.mirrored());
      if (sector >= 0) {
        identify(
            halves,
            sector,
            primary.in(order).moved(0, order.mirrored() ? -2 * peak.offsetHz() : 0, 0),
            found);
      }
    }
    found.sort(Comparator.comparingDouble(Candidate::score).reversed());
    return found.subList(0, Math.min(CELLS_FOR_EACH_PEAK, found.size()));
  }

  private void identify(
      List<ComplexVector> halves, int sector, Lock primary, List<Candidate> found) {
    List<ComplexVector> channels = new ArrayList<>();
    for (ComplexVector samples : halves) {
      ComplexVector channel = subcarriers(samples, BEFORE);
      channel.multiplyConjugate(SyncSignals.primary(sector));
      channels.add(smooth(channel));
    }
    double roughHz = roughOffsetHz(halves, BODIES.get(sector));
    for (Duplex duplex : Duplex.values()) {
      for (CyclicPrefix prefix : CyclicPrefix.values()) {
        Numerology numerology = new Numerology(BAND, prefix);
        int start = numerology.bodyStart(duplex.primarySyncSymbol(prefix));
        int distance = start - numerology.bodyStart(duplex.secondarySyncSymbol(prefix));
        // The even half frames, then the odd ones.
        Grid sums = new Grid(2, LENGTH);
        for (int i = 0; i < halves.size(); i++) {
          ComplexVector secondary = subcarriers(halves.get(i), BEFORE - distance);
          secondary.multiplyConjugate(channels.get(i));
          sums.row(i % 2).addScaled(secondary, 1);
        }
        double energy = sums.row(0).energy() + sums.row(1).energy();
        for (int i = 0; i < 2 * SyncSignals.GROUPS; i++) {
          int cellId = SyncSignals.SECTORS * (i / 2) + sector;
          int late = i % 2;
          Complex sum =
              correlate(sums.row(0), SEQUENCES.get(2 * cellId + late))
                  .add(correlate(sums.row(1), SEQUENCES.get(2 * cellId + 1 - late)));
          double score =
              (sum.getReal() * sum.getReal() + sum.getImaginary() * sum.getImaginary()) / energy;
          if (score > LEAST_SCORE) {
            double ambiguityHz = BAND.sampleRateHz() / distance;
            double nearHz = duplex == Duplex.TDD ? roughHz : 0;
            double hz =
                nearHz
                    + Math.IEEEremainder(
                        -sum.getArgument() / (2 * Math.PI) * ambiguityHz - nearHz, ambiguityHz);
            Lock lock = primary.moved(-start * primary.length() / BAND.samplesPerFrame(), hz, 0);
            found.add(
                new Candidate(
                    new Link(BAND, Modulation.QPSK, cellId, 0, 1, Load.UNKNOWN)
                        .with(prefix, duplex),
                    late == 0 ? lock : lock.otherHalf(),
                    ambiguityHz,
                    score));
          }
        }
      }
    }
  }

  /** From how the primary signal turns between the two halves of its window. */
  private static double roughOffsetHz(List<ComplexVector> halves, ComplexVector body) {
    Complex turn = Complex.ZERO;
    int middle = body.length() / 2;
    ComplexVector sums = new ComplexVector(2);
    for (ComplexVector samples : halves) {
      sums.clear();
      for (int n = 0; n < body.length(); n++) {
        float re = samples.re()[BEFORE + n];
        float im = samples.im()[BEFORE + n];
        sums.re()[n / middle] += re * body.re()[n] + im * body.im()[n];
        sums.im()[n / middle] += im * body.re()[n] - re * body.im()[n];
      }
      turn =
          turn.add(
              new Complex(sums.re()[1], sums.im()[1])
                  .multiply(new Complex(sums.re()[0], -sums.im()[0]))
                  .divide(samples.energy() + Double.MIN_NORMAL));
    }
    double hz = turn.getArgument() / (2 * Math.PI * middle) * BAND.sampleRateHz();
    return Math.max(-PrimarySearch.STEP_HZ / 2, Math.min(PrimarySearch.STEP_HZ / 2, hz));
  }

  /** At unit power. */
  private ComplexVector subcarriers(ComplexVector samples, int at) {
    ComplexVector body = new ComplexVector(BAND.fftSize());
    samples.copyTo(at, body, 0, body.length());
    ComplexVector all = new ComplexVector(BAND.subcarriers());
    transform.demodulate(body, all);
    ComplexVector used = new ComplexVector(LENGTH);
    all.copyTo((all.length() - LENGTH) / 2, used, 0, LENGTH);
    Spurs.holdDown(List.of(used));
    used.scale((float) (1 / Math.sqrt(used.energy() / LENGTH + 1e-60)));
    return used;
  }

  private static ComplexVector smooth(ComplexVector channel) {
    ComplexVector smooth = new ComplexVector(LENGTH);
    for (int k = 0; k < LENGTH; k++) {
      for (int other = Math.max(0, k - SMOOTHING);
          other <= Math.min(LENGTH - 1, k + SMOOTHING);
          other++) {
        smooth.re()[k] += channel.re()[other];
        smooth.im()[k] += channel.im()[other];
      }
    }
    return smooth;
  }

  private static Complex correlate(ComplexVector values, float[] sequence) {
    float re = 0;
    float im = 0;
    for (int k = 0; k < LENGTH; k++) {
      re += values.re()[k] * sequence[k];
      im += values.im()[k] * sequence[k];
    }
    return new Complex(re, im);
  }
}
