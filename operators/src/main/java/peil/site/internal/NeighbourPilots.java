package peil.site.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Oscillator;
import peil.ofdm.PilotPattern;

/** Where another cell's pilot symbols fall in one of our frames, and the way to and from them. */
final class NeighbourPilots {
  /**
   * One of its pilot symbols.
   *
   * @param start of its FFT window, in our frame's samples; it may reach past either end
   * @param symbol its number within its own subframe
   * @param nearest whether that is the subframe which overlaps ours most
   */
  record Window(int start, int symbol, boolean nearest, Link link, ComplexVector sent) {}

  final List<Window> windows = new ArrayList<>();

  /** The samples by which its nearest subframe begins after ours. */
  final int offset;

  private final SiteFrame frame;
  private final Bandwidth bandwidth;
  private final double radiansPerSample;
  private @Nullable ComplexVector tone;

  NeighbourPilots(SiteFrame frame, int cellId, double timingMicros, double cfoHz) {
    this.frame = frame;
    bandwidth = frame.bandwidth;
    radiansPerSample = 2 * Math.PI * cfoHz / bandwidth.sampleRateHz();
    int length = bandwidth.samplesPerFrame();
    int timing = (int) Math.round(timingMicros * bandwidth.sampleRateHz() / 1e6);
    int subframes = Math.floorDiv(timing + length / 2, length);
    offset = timing - subframes * length;
    for (int later = -1; later <= 1; later++) {
      Link link =
          frame.work.link(
              cellId, Math.floorMod(frame.link.subframe() - subframes + later, Link.SUBFRAMES));

      for (int row = 0; row < PilotPattern.ROWS; row++) {
        int symbol = frame.link.prefix().pilotSymbol(row);
        int start = offset + later * length + frame.numerology.bodyStart(symbol);
        if (start + bandwidth.fftSize() > frame.numerology.bodyStart(0)
            && start - frame.numerology.prefixLength(symbol) < length) {

          windows.add(
              new Window(
                  start,
                  symbol,
                  later == 0,
                  link,
                  frame.work.pilots(cellId, link.subframe()).row(row)));
        }
      }
    }
  }

  /** The share of a window that lies in our own FFT windows. */
  double covered(Window window) {
    int size = bandwidth.fftSize();
    int shared = 0;
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      shared += Math.max(0, size - Math.abs(frame.numerology.bodyStart(symbol) - window.start));
    }
    return (double) shared / size;
  }

  double seconds(Window window) {
    return (window.start + bandwidth.fftSize() / 2.0) / bandwidth.sampleRateHz();
  }

  /** As row {@code row} of the grid that {@link #demodulate} fills. */
  PilotChannel.Row inOwnWindow(Window window, int port, int row) {
    ComplexVector sent = window.sent.copy();
    sent.scale((float) covered(window));
    return new PilotChannel.Row(seconds(window), row, shift(window, port), sent);
  }

  /** As our own FFT sees it, for a cell that is nearly in step. */
  PilotChannel.Row inOurWindow(Window window, int port) {
    ComplexVector sent = window.sent.copy();
    int shift = shift(window, port);
    int late =
        Math.max(0, Math.max(-offset, offset - frame.numerology.prefixLength(window.symbol)));
    double share = window.nearest ? 1 - (double) late / bandwidth.fftSize() : 0;
    double carrier =
        radiansPerSample * (frame.numerology.bodyStart(window.symbol) + bandwidth.fftSize() / 2.0);
    double perSubcarrier = -2 * Math.PI * offset / bandwidth.fftSize();
    ComplexVector half = new ComplexVector(bandwidth.prb());
    ComplexVector ramp = new ComplexVector(sent.length());
    for (int m = 0; m < ramp.length(); m += half.length()) {
      double lowest =
          bandwidth.frequencyHz(PilotPattern.SPACING * m + shift) / Bandwidth.SUBCARRIER_SPACING_HZ;
      Oscillator.fill(half, carrier + perSubcarrier * lowest, perSubcarrier * PilotPattern.SPACING);
      half.copyTo(0, ramp, m, half.length());
    }
    sent.multiply(ramp);
    sent.scale((float) share);
    return new PilotChannel.Row(seconds(window), window.symbol, shift, sent);
  }

  int shift(Window window, int port) {
    return window.link.pilots(port).subcarrier(frame.link.prefix().pilotRow(window.symbol), 0);
  }

  private ComplexVector tone() {
    if (tone == null) {
      tone = new ComplexVector(bandwidth.fftSize());
      Oscillator.fill(tone, 0, radiansPerSample);
    }
    return tone;
  }

  /** Takes the FFT of each window of a frame's samples, into the rows of a grid in their order. */
  void demodulate(ComplexVector samples, ComplexVector grid) {
    ComplexVector body = frame.work.body;
    for (int row = 0; row < windows.size(); row++) {
      int start = windows.get(row).start;
      int from = Math.max(0, start);
      int to = Math.min(samples.length(), start + body.length());
      body.clear();
      if (to > from) {
        samples.copyTo(from, body, from - start, to - from);
      }
      body.multiplyConjugate(tone());
      body.rotate(-radiansPerSample * start);
      frame.work.toGrid(body, row, grid);
    }
  }

  /** Which of our symbols any of the windows, or their prefixes, reach into. */
  boolean touches(int symbol, int delay) {
    int start = frame.numerology.bodyStart(symbol);
    for (Window window : windows) {
      int from = window.start + delay - frame.numerology.prefixLength(window.symbol);
      if (from < start + bandwidth.fftSize()
          && window.start + delay + bandwidth.fftSize() > start) {
        return true;
      }
    }
    return false;
  }

  /**
   * The inverse, with the prefixes, for symbols whose edges come so many samples late. In the
   * workspace.
   */
  ComplexVector modulate(ComplexVector grid, int delay) {
    ComplexVector samples = frame.work.samples;
    samples.clear();
    ComplexVector body = frame.work.body;
    int size = body.length();
    for (int row = 0; row < windows.size(); row++) {
      Window window = windows.get(row);
      frame.work.toSamples(grid, row, body);
      body.multiply(tone());
      int first = Math.max(0, window.start + delay - frame.numerology.prefixLength(window.symbol));
      int end = Math.min(samples.length(), window.start + delay + size);
      for (int copy = window.start - size; copy <= window.start + size; copy += size) {
        int from = Math.max(first, copy);
        int to = Math.min(end, copy + size);
        if (to > from) {
          frame.work.kernels.addScaled(
              body,
              from - copy,
              (float) Math.cos(radiansPerSample * copy),
              (float) Math.sin(radiansPerSample * copy),
              samples,
              from,
              to - from);
        }
      }
    }
    return samples;
  }
}
