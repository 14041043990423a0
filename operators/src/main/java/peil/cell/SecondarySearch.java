package peil.cell;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Layout;
import peil.ofdm.Link;
import peil.ofdm.OfdmTransform;
import peil.ofdm.Oscillator;
import peil.signalling.SyncSignals;

/** Reads the secondary sync signal before a candidate primary one, with that as its pilot. */
final class SecondarySearch {
  private static final Bandwidth BAND = PrimarySearch.BAND;
  private static final int LENGTH = SyncSignals.LENGTH;
  private static final int DISTANCE =
      BAND.bodyStart(Layout.PRIMARY_SYNC_SYMBOL) - BAND.bodyStart(Layout.SECONDARY_SYNC_SYMBOL);
  private static final int SMOOTHING = 4;

  private final OfdmTransform transform = new OfdmTransform(BAND);
  private final List<float[]> sequences =
      IntStream.range(0, 2 * Link.CELL_IDS)
          .mapToObj(i -> SyncSignals.secondary(i / 2, i % 2 == 1))
          .toList();

  /**
   * A cell, unconfirmed.
   *
   * @param start of a subframe 0 at 1.92 Msps; it may lie before the first sample
   * @param score about 1 for noise
   */
  record Candidate(int cellId, double start, double cfoHz, double clockPpm, double score) {}

  /** The likeliest cell for a peak. */
  Candidate identify(ComplexVector samples, int length, PrimarySearch.Peak peak) {
    // The even half frames, then the odd ones.
    Grid sums = new Grid(2, LENGTH);
    ComplexVector primary = SyncSignals.primary(peak.sector());
    double halfFrame = PrimarySearch.HALF_FRAME * (1 + 1e-6 * peak.clockPpm());
    for (int i = 0; i < PrimarySearch.HALF_FRAMES; i++) {
      int at = (int) Math.round(peak.position() + i * halfFrame);
      if (at >= DISTANCE && at + BAND.fftSize() <= length) {
        ComplexVector channel = subcarriers(samples, at, peak.cfoHz());
        channel.multiplyConjugate(primary);
        ComplexVector secondary = subcarriers(samples, at - DISTANCE, peak.cfoHz());
        secondary.multiplyConjugate(smooth(channel));
        sums.row(i % 2).addScaled(secondary, 1);
      }
    }
    Candidate best = new Candidate(0, 0, 0, 0, 0);
    double energy = sums.row(0).energy() + sums.row(1).energy();
    for (int i = 0; i < 2 * SyncSignals.GROUPS; i++) {
      int cellId = SyncSignals.SECTORS * (i / 2) + peak.sector();
      int late = i % 2;
      Complex sum =
          correlate(sums.row(0), sequences.get(2 * cellId + late))
              .add(correlate(sums.row(1), sequences.get(2 * cellId + 1 - late)));
      double score = sum.abs() * sum.abs() / energy;
      if (score > best.score) {
        double cfoHz =
            peak.cfoHz() - sum.getArgument() / (2 * Math.PI) * BAND.sampleRateHz() / DISTANCE;
        best =
            new Candidate(
                cellId,
                peak.position() - BAND.bodyStart(Layout.PRIMARY_SYNC_SYMBOL) - late * halfFrame,
                cfoHz,
                peak.clockPpm(),
                score);
      }
    }
    return best;
  }

  private ComplexVector subcarriers(ComplexVector samples, int at, double cfoHz) {
    ComplexVector body = new ComplexVector(BAND.fftSize());
    ComplexVector tone = body.copy();
    samples.copyTo(at, body, 0, body.length());
    double step = -2 * Math.PI * cfoHz / BAND.sampleRateHz();
    Oscillator.fill(tone, step * at, step);
    body.multiply(tone);
    ComplexVector all = new ComplexVector(BAND.subcarriers());
    transform.demodulate(body, all);
    ComplexVector used = new ComplexVector(LENGTH);
    all.copyTo((all.length() - LENGTH) / 2, used, 0, LENGTH);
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
    double re = 0;
    double im = 0;
    for (int k = 0; k < LENGTH; k++) {
      re += values.re()[k] * sequence[k];
      im += values.im()[k] * sequence[k];
    }
    return new Complex(re, im);
  }
}
