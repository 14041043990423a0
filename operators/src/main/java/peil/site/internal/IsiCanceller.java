package peil.site.internal;

import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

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
  private @Nullable Grid sent;
  private @Nullable Grid errors;

  IsiCanceller(SiteFrame frame, DelayModes modes, DelaySpread spread) {
    this.frame = frame;
    this.modes = modes;
    this.spread = spread;
    bandwidth = frame.bandwidth;
    delays = modes.outlying().delays();
    contribution = new Contribution(frame);
  }

  /** What the interference adds to the noise in a symbol, until it is cancelled. */
  float power(int symbol) {
    double prefixMicros = 1e6 * bandwidth.prefixLength(symbol) / bandwidth.sampleRateHz();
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
    if (sent == null || errors == null) {
      sent = new Grid(Bandwidth.SYMBOLS, bandwidth.fftSize());
      errors = new Grid(Bandwidth.SYMBOLS, bandwidth.fftSize());
    }
    ComplexVector taps = new ComplexVector(Bandwidth.SYMBOLS * delays.length);
    for (int port = 0; port < frame.link.ports(); port++) {
      work.kernels.multiply(
          modes.analyse(work, frame.feedback().channels().get(port), Bandwidth.SYMBOLS),
          modes.outlying().taps(),
          taps,
          Bandwidth.SYMBOLS,
          modes.count,
          delays.length);
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        work.toSamples(frame.feedback().sent().get(port), symbol, sent.row(symbol));
      }
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        if (port == 0) {
          errors.row(symbol).clear();
        }
        addLate(symbol, sent, taps, errors.row(symbol));
        addEarly(symbol, sent, taps, errors.row(symbol));
      }
    }
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      if (symbol == 0 || (symbol == Bandwidth.SYMBOLS - 1 && delays[0] < 0)) {
        addUnknown(symbol, errors.row(symbol));
      }
      work.toGrid(errors.row(symbol), symbol, work.next);
      contribution.set(symbol, work.next);
    }
  }

  private void addLate(int symbol, Grid bodies, ComplexVector taps, ComplexVector error) {
    int size = bandwidth.fftSize();
    int prefix = bandwidth.prefixLength(symbol);
    int most = delays[delays.length - 1] - prefix;
    if (most <= 0) {
      return;
    }
    ComplexVector difference = new ComplexVector(most);
    bodies.row(symbol).copyTo(size - prefix - most, difference, 0, most);
    difference.scale(-1);
    if (symbol > 0) {
      ComplexVector before = new ComplexVector(most);
      bodies.row(symbol - 1).copyTo(size - most, before, 0, most);
      difference.addScaled(before, 1);
    }
    for (int i = 0; i < delays.length; i++) {
      int length = delays[i] - prefix;
      addScaled(difference, most - length, taps, symbol * delays.length + i, error, 0, length);
    }
  }

  private void addEarly(int symbol, Grid bodies, ComplexVector taps, ComplexVector error) {
    int size = bandwidth.fftSize();
    int most = -delays[0];
    if (most <= 0) {
      return;
    }
    ComplexVector difference = new ComplexVector(most);
    bodies.row(symbol).copyTo(0, difference, 0, most);
    difference.scale(-1);
    for (int n = 0; n < most && symbol + 1 < Bandwidth.SYMBOLS; n++) {
      int at = (size - bandwidth.prefixLength(symbol + 1) + n) % size;
      difference.re()[n] += bodies.row(symbol + 1).re()[at];
      difference.im()[n] += bodies.row(symbol + 1).im()[at];
    }
    for (int i = 0; i < delays.length && delays[i] < 0; i++) {
      addScaled(
          difference, 0, taps, symbol * delays.length + i, error, size + delays[i], -delays[i]);
    }
  }

  private static void addScaled(
      ComplexVector values,
      int from,
      ComplexVector taps,
      int tap,
      ComplexVector sum,
      int at,
      int length) {
    float tapRe = taps.re()[tap];
    float tapIm = taps.im()[tap];
    float[] re = values.re();
    float[] im = values.im();
    float[] sumRe = sum.re();
    float[] sumIm = sum.im();
    for (int n = 0; n < length; n++) {
      sumRe[at + n] += tapRe * re[from + n] - tapIm * im[from + n];
      sumIm[at + n] += tapRe * im[from + n] + tapIm * re[from + n];
    }
  }

  /** Adds Wiener's estimate of what a neighbouring frame put into the first or the last symbol. */
  private void addUnknown(int symbol, ComplexVector error) {
    ComplexVector left = frame.work.body;
    frame.unexplained(symbol, contribution, left);
    int size = bandwidth.fftSize();
    double micros = 1e6 / bandwidth.sampleRateHz();
    int reach = symbol == 0 ? delays[delays.length - 1] - bandwidth.prefixLength(0) : -delays[0];
    double power = 0;
    int tap = symbol == 0 ? spread.taps() - 1 : 0;
    for (int depth = reach - 1; depth >= 0; depth--) {
      for (;
          symbol == 0
              && tap >= 0
              && spread.micros(tap) > (bandwidth.prefixLength(0) + depth) * micros;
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
