package peil.site.internal;

import peil.equalizer.internal.FftOrderGrid;
import peil.frontend.internal.SymbolFft;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/** What all frames of one bandwidth share. The buffers hold nothing from one step to the next. */
final class SiteWorkspace {
  final Bandwidth bandwidth;
  final FftOrderGrid grid;
  final Kernels kernels = Kernels.best();

  /** A whole grid. Its gaps stay zero. */
  final ComplexVector next;

  /** The samples of one FFT window. */
  final ComplexVector body;

  final ComplexVector otherBody;

  /** For {@link DelayModes}. */
  final ComplexVector folded;

  private final SymbolFft fft;
  private final ComplexVector row;

  SiteWorkspace(Bandwidth bandwidth) {
    this.bandwidth = bandwidth;
    grid = new FftOrderGrid(bandwidth);
    fft = new SymbolFft(bandwidth);
    next = new ComplexVector(grid.length());
    body = new ComplexVector(bandwidth.fftSize());
    otherBody = body.copy();
    folded = new ComplexVector(Bandwidth.SYMBOLS * bandwidth.subcarriers());
    row = new ComplexVector(bandwidth.subcarriers());
  }

  /** From one symbol of a grid to the samples of its window. */
  void toSamples(ComplexVector values, int symbol, ComplexVector window) {
    grid.store(values, symbol, row);
    fft.modulate(row, window);
  }

  /** The inverse, which spoils the window. */
  void toGrid(ComplexVector window, int symbol, ComplexVector values) {
    fft.demodulate(window, row);
    grid.load(row, symbol, values);
  }
}
