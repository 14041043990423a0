package peil.site.internal;

import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/**
 * A path later than the prefix puts the end of the symbol before at the start of an FFT window,
 * where the FFT expects the symbol's own prefix; an early one does the like at the window's end.
 * This works that difference out from the decisions. What another frame sent is unknown, so there
 * the residual itself is taken for it.
 */
final class IsiCanceller {
  final Contribution contribution;

  private final SiteFrame frame;
  private final Bandwidth bandwidth;
  private final DelayModes modes;
  private final DelaySpread spread;
  private final int[] delays;
  private final ComplexVector window;

  IsiCanceller(SiteFrame frame, DelayModes modes, DelaySpread spread) {
    this.frame = frame;
    this.modes = modes;
    this.spread = spread;
    bandwidth = frame.bandwidth;
    delays = modes.outlying().delays();
    contribution = new Contribution(frame);
    window = frame.buffers.take(bandwidth.fftSize());
  }

  /** What the interference adds to the noise in a symbol, until it is cancelled. */
  float power(int symbol) {
    double prefixMicros = 1e6 * frame.numerology.prefixLength(symbol) / bandwidth.sampleRateHz();
    double sum = 0;
    for (int tap = 0; tap < spread.taps(); tap++) {
      double micros = spread.micros(tap);
      sum +=
          spread.power(tap)
              * Math.max(0, Math.max(micros - prefixMicros, DelayProfile.EARLIEST_MICROS - micros));
    }
    return (float) (2e-6 * sum * Bandwidth.SUBCARRIER_SPACING_HZ);
  }

  void update() {
    SiteWorkspace work = frame.work;
    int size = bandwidth.fftSize();
    int late = Math.max(0, delays[delays.length - 1]);
    int early = Math.max(0, -delays[0]);
    ComplexVector bodies = work.samples;
    ComplexVector errors = work.otherSamples;
    ComplexVector taps = new ComplexVector(frame.symbols * delays.length);
    errors.clear();
    for (int port = 0; port < frame.link.ports(); port++) {
      modes.outlyingTaps(work, frame.feedback().channels().get(port), taps);
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        work.toSamples(frame.feedback().sent().get(port), symbol, work.body);
        work.body.copyTo(0, bodies, symbol * size, size);
      }
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        addLate(symbol, late - frame.numerology.prefixLength(symbol), taps);
        addEarly(symbol, early, taps);
      }
    }
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      errors.copyTo(symbol * size, window, 0, size);
      if (symbol == 0 || (symbol == frame.symbols - 1 && early > 0)) {
        addUnknown(symbol, window);
      }
      work.toGrid(window, symbol, work.spare);
    }
    contribution.set(work.spare);
  }

  /** The workspace's samples hold the symbols' bodies, and its other samples their errors. */
  private void addLate(int symbol, int most, ComplexVector taps) {
    SiteWorkspace work = frame.work;
    int size = bandwidth.fftSize();
    int prefix = frame.numerology.prefixLength(symbol);
    if (most > 0) {
      ComplexVector difference = work.body;
      difference.clear();
      work.kernels.addScaled(
          work.samples, (symbol + 1) * size - prefix - most, -1, 0, difference, 0, most);
      if (symbol > 0) {
        work.kernels.addScaled(work.samples, symbol * size - most, 1, 0, difference, 0, most);
      }
      for (int i = 0, tap = symbol * delays.length; i < delays.length; i++, tap++) {
        int length = delays[i] - prefix;
        if (length > 0) {
          // Zeros follow the difference, so the sum can run on to the end of a processor's vector.
          work.kernels.addScaled(
              difference,
              most - length,
              taps.re()[tap],
              taps.im()[tap],
              work.otherSamples,
              symbol * size,
              (length + 15) / 16 * 16);
        }
      }
    }
  }

  private void addEarly(int symbol, int most, ComplexVector taps) {
    SiteWorkspace work = frame.work;
    int size = bandwidth.fftSize();
    ComplexVector difference = work.body;
    for (int n = 0; n < most; n++) {
      int own = symbol * size + n;
      difference.set(n, -work.samples.re()[own], -work.samples.im()[own]);
      if (symbol + 1 < frame.symbols) {
        int next =
            (symbol + 1) * size + (size - frame.numerology.prefixLength(symbol + 1) + n) % size;
        difference.re()[n] += work.samples.re()[next];
        difference.im()[n] += work.samples.im()[next];
      }
    }
    for (int i = 0, tap = symbol * delays.length; i < delays.length && delays[i] < 0; i++, tap++) {
      work.kernels.addScaled(
          difference,
          0,
          taps.re()[tap],
          taps.im()[tap],
          work.otherSamples,
          (symbol + 1) * size + delays[i],
          -delays[i]);
    }
  }

  /** Adds Wiener's estimate of what a neighbouring frame put into the first or the last symbol. */
  private void addUnknown(int symbol, ComplexVector error) {
    ComplexVector left = frame.work.body;
    frame.unexplained(symbol, contribution, left);
    int size = bandwidth.fftSize();
    double micros = 1e6 / bandwidth.sampleRateHz();
    int reach =
        symbol == 0 ? delays[delays.length - 1] - frame.numerology.prefixLength(0) : -delays[0];
    double power = 0;
    int tap = symbol == 0 ? spread.taps() - 1 : 0;
    for (int depth = reach - 1; depth >= 0; depth--) {
      for (;
          symbol == 0
              && tap >= 0
              && spread.micros(tap) > (frame.numerology.prefixLength(0) + depth) * micros;
          tap--) {
        power += spread.power(tap);
      }
      for (;
          symbol > 0
              && tap < spread.taps()
              && spread.micros(tap) < Math.min(DelayProfile.EARLIEST_MICROS, -depth * micros);
          tap++) {
        power += spread.power(tap);
      }
      int n = symbol == 0 ? depth : size - 1 - depth;
      float share = (float) (power / (power + frame.noise[symbol]));
      error.re()[n] += share * (left.re()[n] - error.re()[n]);
      error.im()[n] += share * (left.im()[n] - error.im()[n]);
    }
  }
}
