package peil.channel;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;

/** Adds noise that is drawn for each frame, on the kilohertz of a band. */
final class BandNoise implements Impairment<Fault.NoiseBand> {
  private final FloatFFT_1D fft;
  private final float[] interleaved;

  BandNoise(Bandwidth bandwidth) {
    fft = new FloatFFT_1D(bandwidth.samplesPerFrame());
    interleaved = new float[2 * bandwidth.samplesPerFrame()];
  }

  @Override
  public void receive(Fault.NoiseBand fault, Signal signal) {
    ComplexVector samples = signal.samples();
    ComplexVector bins =
        new ComplexVector((int) Math.round(fault.widthHz() * Bandwidth.FRAME_SECONDS));
    Air.addNoise(bins, signal.power(fault.powerDb()) / bins.length(), signal.random());
    int lowest = (int) Math.round(fault.hz() * Bandwidth.FRAME_SECONDS - (bins.length() - 1) / 2.0);
    Arrays.fill(interleaved, 0);
    for (int i = 0; i < bins.length(); i++) {
      int at = 2 * Math.floorMod(lowest + i, samples.length());
      interleaved[at] = bins.re()[i];
      interleaved[at + 1] = bins.im()[i];
    }
    fft.complexInverse(interleaved, false);
    for (int n = 0; n < samples.length(); n++) {
      samples.re()[n] += interleaved[2 * n];
      samples.im()[n] += interleaved[2 * n + 1];
    }
  }
}
