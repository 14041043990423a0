package peil.cell;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Numerology;

/**
 * Notices a step of the carrier that tracking cannot follow. The pilots' turn repeats every 2 kHz,
 * so the loop would settle beside the carrier; the cyclic prefixes' turn repeats only every 15.
 */
final class CarrierSteps {
  /** The loop pulls in up to 1.7 kHz. */
  static final double LEAST_HZ = 1400;

  /** About three times what noise gives in a subframe of 6 PRB. */
  private static final double LEAST_CORRELATION = 0.33;

  private static final double WEAK_DB = 5;
  private static final double BETTER = 1.3;
  private static final double DEVIATIONS = 6;

  private final SubframeReader reader;
  private final Cell cell;

  CarrierSteps(SubframeReader reader, Cell cell) {
    this.reader = reader;
    this.cell = cell;
  }

  /**
   * Each symbol's end against its prefix, over their energy. A spur also repeats between the
   * prefixes, and so is taken out.
   */
  static Complex prefixTurn(ComplexVector frame, Numerology numerology) {
    int lag = numerology.bandwidth().fftSize();
    float[] i = frame.re();
    float[] q = frame.im();
    double re = 0;
    double im = 0;
    double energy = Double.MIN_NORMAL;
    for (int symbol = 0; symbol < numerology.symbols() - 1; symbol++) {
      int end = numerology.bodyStart(symbol);
      for (int n = end - numerology.prefixLength(symbol); n < end; n++) {
        int m = n + lag / 2;
        re += i[n + lag] * i[n] + q[n + lag] * q[n] - i[m + lag] * i[m] - q[m + lag] * q[m];
        im += q[n + lag] * i[n] - i[n + lag] * q[n] - q[m + lag] * i[m] + i[m + lag] * q[m];
        energy += i[n + lag] * i[n + lag] + q[n + lag] * q[n + lag];
      }
    }
    return new Complex(re / energy, im / energy);
  }

  /**
   * Whether the last half frame of some subframes speaks for a step, or on a weak cell all of them.
   */
  boolean suspectedIn(List<Subframe> subframes, long nextIndex) {
    return suspected(
            subframes.stream()
                .filter(each -> each.index() >= nextIndex - Link.SUBFRAMES / 2)
                .map(Subframe::reading)
                .toList())
        || (cell.snrDb() < WEAK_DB
            && suspected(subframes.stream().map(Subframe::reading).toList()));
  }

  private static boolean suspected(List<SubframeReader.Reading> readings) {
    return Math.abs(hertz(readings)) > LEAST_HZ
        && SubframeReader.turns(readings).prefixes().abs()
            > LEAST_CORRELATION * Math.sqrt(readings.size());
  }

  private static double hertz(List<SubframeReader.Reading> readings) {
    return SubframeReader.turns(readings).prefixes().getArgument()
        / (2 * Math.PI)
        * Bandwidth.SUBCARRIER_SPACING_HZ;
  }

  /**
   * A lock moved onto the carrier, if both prefixes and pilots from it on show that to be
   * elsewhere.
   */
  Optional<Lock> corrected(Lock lock) throws IOException {
    int subframes = (cell.snrDb() < WEAK_DB ? 3 : 1) * Link.SUBFRAMES;
    List<SubframeReader.Reading> readings = reader.read(lock, subframes, cell::downlink);
    if (!suspected(readings)) {
      return Optional.empty();
    }
    double hz = hertz(readings);
    double coherence = SubframeReader.coherence(readings);
    double least =
        Math.max(
            BETTER * coherence,
            coherence + DEVIATIONS * reader.noiseFit() * Math.sqrt(readings.size()));
    Lock best = null;
    for (double step : new double[] {hz, hz - Math.copySign(Bandwidth.SUBCARRIER_SPACING_HZ, hz)}) {
      List<SubframeReader.Reading> there =
          reader.read(lock.moved(0, step, 0), subframes, cell::downlink);
      if (SubframeReader.coherence(there) > least) {
        least = SubframeReader.coherence(there);
        best = reader.centred(lock.moved(0, step, 0), there);
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * Among some subframes, the earliest from which the prefixes fit a new carrier better than the
   * old.
   */
  static Subframe firstMoved(List<Subframe> subframes, double oldHz, double newHz) {
    Subframe first = subframes.get(subframes.size() - 1);
    double most = Double.NEGATIVE_INFINITY;
    double gain = 0;
    for (int i = subframes.size() - 1; i >= 0; i--) {
      SubframeReader.Reading reading = subframes.get(i).reading();
      gain += fit(reading, newHz) - fit(reading, oldHz);
      if (gain > most) {
        most = gain;
        first = subframes.get(i);
      }
    }
    return first;
  }

  private static double fit(SubframeReader.Reading reading, double carrierHz) {
    double turn =
        2 * Math.PI * (reading.lock().cfoHz() - carrierHz) / Bandwidth.SUBCARRIER_SPACING_HZ;
    return reading.alongTime().prefixes().multiply(ComplexUtils.polar2Complex(1, turn)).getReal();
  }
}
