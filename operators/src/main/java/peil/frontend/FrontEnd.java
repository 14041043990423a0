package peil.frontend;

import java.util.EnumMap;
import java.util.Map;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.OfdmTransform;
import peil.ofdm.Oscillator;
import peil.ofdm.PilotPattern;
import peil.ofdm.PilotSequence;

/** CFO from the cyclic prefix, derotation, FFT, least squares at the pilots. Not thread-safe. */
public final class FrontEnd {
  /** Pilots weaker than this, against the strongest sample, are silence and are not amplified. */
  private static final double SILENCE = 1e-6;

  private final Map<Bandwidth, Workspace> workspaces = new EnumMap<>(Bandwidth.class);

  /** Observes a frame of finite samples, at any scale. */
  public Observation observe(ComplexVector samples, Link link) {
    return observe(samples, link, PrefixCorrelator.cfoHz(samples, link.bandwidth()));
  }

  /** Observes a frame whose CFO is known. */
  public Observation observe(ComplexVector samples, Link link, double cfoHz) {
    Bandwidth bandwidth = link.bandwidth();
    checkLength(samples, bandwidth);
    Workspace work = workspaces.computeIfAbsent(bandwidth, Workspace::new);

    // A power of two loses no precision, and keeps the FFT within the range of a float.
    float coarseGain = Math.scalb(1f, -Math.getExponent(peak(samples)));
    double step = -2 * Math.PI * cfoHz / bandwidth.sampleRateHz();
    Oscillator.fill(work.tone, 0, step);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      int start = bandwidth.bodyStart(symbol);
      samples.copyTo(start, work.body, 0, bandwidth.fftSize());
      work.body.scale(coarseGain);
      work.body.multiply(work.tone);
      work.transform.demodulate(work.body, work.received.row(symbol));
      work.received.row(symbol).rotate(step * start);
    }

    link.pilots().gather(work.received, work.pilots);
    PilotSequence.fill(link, work.sentPilots);
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      work.pilots.row(row).multiplyConjugate(work.sentPilots.row(row));
    }
    float fineGain = (float) (1 / Math.max(Math.sqrt(work.pilots.power()), SILENCE));
    work.received.scale(fineGain);
    work.pilots.scale(fineGain);
    return new Observation(link, work.received, work.pilots, cfoHz, (double) coarseGain * fineGain);
  }

  static void checkLength(ComplexVector samples, Bandwidth bandwidth) {
    if (samples.length() != bandwidth.samplesPerFrame()) {
      throw new IllegalArgumentException(
          "a frame of "
              + bandwidth.prb()
              + " PRB has "
              + bandwidth.samplesPerFrame()
              + " samples, not "
              + samples.length());
    }
  }

  private static float peak(ComplexVector samples) {
    float[] re = samples.re();
    float[] im = samples.im();
    float peak = 0;
    for (int n = 0; n < re.length; n++) {
      peak = Math.max(peak, Math.max(Math.abs(re[n]), Math.abs(im[n])));
    }
    return peak;
  }

  private static final class Workspace {
    final OfdmTransform transform;
    final ComplexVector tone;
    final ComplexVector body;
    final Grid received;
    final Grid pilots;
    final Grid sentPilots;

    Workspace(Bandwidth bandwidth) {
      transform = new OfdmTransform(bandwidth);
      tone = new ComplexVector(bandwidth.fftSize());
      body = new ComplexVector(bandwidth.fftSize());
      received = Grid.of(bandwidth);
      pilots = new PilotPattern(bandwidth, 0).newGrid();
      sentPilots = new PilotPattern(bandwidth, 0).newGrid();
    }
  }
}
