package peil.ofdm;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The FFT between one symbol's subcarriers and the samples of its body. It is unitary, so noise has
 * the same power in a sample as in a resource element. Not thread-safe.
 */
public final class OfdmTransform {
  private final FloatFFT_1D fft;
  private final float[] interleaved;
  private final int[] slots;
  private final float norm;

  public OfdmTransform(Bandwidth bandwidth) {
    fft = new FloatFFT_1D(bandwidth.fftSize());
    interleaved = new float[2 * bandwidth.fftSize()];
    slots = new int[bandwidth.subcarriers()];
    Arrays.setAll(slots, k -> 2 * bandwidth.fftBin(k));
    norm = (float) (1 / Math.sqrt(bandwidth.fftSize()));
  }

  /** From subcarriers to the FFT size's worth of samples, without a cyclic prefix. */
  public void modulate(ComplexVector subcarriers, ComplexVector body) {
    Arrays.fill(interleaved, 0);
    for (int k = 0; k < slots.length; k++) {
      interleaved[slots[k]] = norm * subcarriers.re()[k];
      interleaved[slots[k] + 1] = norm * subcarriers.im()[k];
    }
    fft.complexInverse(interleaved, false);
    for (int n = 0; n < body.length(); n++) {
      body.set(n, interleaved[2 * n], interleaved[2 * n + 1]);
    }
  }

  /** The inverse of {@link #modulate}. */
  public void demodulate(ComplexVector body, ComplexVector subcarriers) {
    for (int n = 0; n < body.length(); n++) {
      interleaved[2 * n] = body.re()[n];
      interleaved[2 * n + 1] = body.im()[n];
    }
    fft.complexForward(interleaved);
    for (int k = 0; k < slots.length; k++) {
      subcarriers.set(k, norm * interleaved[slots[k]], norm * interleaved[slots[k] + 1]);
    }
  }
}
