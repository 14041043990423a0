package peil.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jtransforms.fft.FloatFFT_1D;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.OfdmTransform;
import peil.signalling.SyncSignals;

/**
 * Finds where a primary sync signal may lie in samples at 1.92 Msps. It correlates with the three
 * sequences at every 5 kHz of offset, and adds up the half frames along each rate of clock drift.
 */
final class PrimarySearch {
  static final Bandwidth BAND = Bandwidth.PRB_6;
  static final int HALF_FRAME = 5 * BAND.samplesPerFrame();
  static final int HALF_FRAMES = 8;
  static final double MAX_CFO_HZ = 105_000;

  private static final int SIZE = 98_304;
  private static final double CFO_STEP_HZ = 5000;
  private static final int[] DRIFTS_PPM = {0, -25, 25, -50, 50, -75, 75, -100, 100};
  private static final int PEAKS_FOR_EACH_OFFSET = 3;
  private static final int PEAKS = 90;

  private final FloatFFT_1D fft = new FloatFFT_1D(SIZE);

  /**
   * A candidate.
   *
   * @param position of the first one's FFT window, between samples
   */
  record Peak(int sector, double position, double cfoHz, double clockPpm, double strength) {}

  /** The strongest candidates in the first {@code length} samples, strongest first. */
  List<Peak> search(ComplexVector samples, int length) {
    int used = Math.min(length, HALF_FRAMES * HALF_FRAME + BAND.fftSize());
    float[] spectrum = transform(samples, used);
    float[] weights = inverseEnergies(samples, used);
    List<Peak> peaks = new ArrayList<>();
    for (int sector = 0; sector < SyncSignals.SECTORS; sector++) {
      float[] template = transform(template(sector), BAND.fftSize());
      for (double cfoHz = -MAX_CFO_HZ; cfoHz <= MAX_CFO_HZ; cfoHz += CFO_STEP_HZ) {
        peaks.addAll(peaks(correlate(spectrum, template, cfoHz, weights), sector, cfoHz));
      }
    }
    return peaks.stream()
        .sorted(Comparator.comparingDouble(Peak::strength).reversed())
        .limit(PEAKS)
        .toList();
  }

  private static ComplexVector template(int sector) {
    ComplexVector subcarriers = new ComplexVector(BAND.subcarriers());
    SyncSignals.primary(sector)
        .copyTo(0, subcarriers, (BAND.subcarriers() - SyncSignals.LENGTH) / 2, SyncSignals.LENGTH);
    ComplexVector body = new ComplexVector(BAND.fftSize());
    new OfdmTransform(BAND).modulate(subcarriers, body);
    return body;
  }

  private float[] transform(ComplexVector samples, int length) {
    float[] pairs = new float[2 * SIZE];
    for (int n = 0; n < length; n++) {
      pairs[2 * n] = samples.re()[n];
      pairs[2 * n + 1] = samples.im()[n];
    }
    fft.complexForward(pairs);
    return pairs;
  }

  /** For each window. Dividing by its energy keeps a burst of data from passing for a peak. */
  private static float[] inverseEnergies(ComplexVector samples, int length) {
    double[] sums = new double[length + 1];
    for (int n = 0; n < length; n++) {
      sums[n + 1] = sums[n] + samples.re()[n] * samples.re()[n] + samples.im()[n] * samples.im()[n];
    }
    double floor = 0.1 * BAND.fftSize() * sums[length] / length + Float.MIN_NORMAL;
    return Matrices.of(
        1,
        Math.max(0, length - BAND.fftSize()),
        (unused, n) -> 1 / (sums[n + BAND.fftSize()] - sums[n] + floor));
  }

  private float[] correlate(float[] spectrum, float[] template, double cfoHz, float[] weights) {
    int shift = Math.floorMod(Math.round(cfoHz * SIZE / BAND.sampleRateHz()), SIZE);
    float[] product = new float[2 * SIZE];
    for (int i = 0, j = 2 * shift;
        i < product.length;
        i += 2, j = j + 2 < product.length ? j + 2 : 0) {
      product[i] = spectrum[j] * template[i] + spectrum[j + 1] * template[i + 1];
      product[i + 1] = spectrum[j + 1] * template[i] - spectrum[j] * template[i + 1];
    }
    fft.complexInverse(product, true);
    float[] powers = new float[(HALF_FRAMES + 1) * HALF_FRAME];
    for (int n = 0; n < weights.length; n++) {
      powers[n] =
          (product[2 * n] * product[2 * n] + product[2 * n + 1] * product[2 * n + 1]) * weights[n];
    }
    return powers;
  }

  private static List<Peak> peaks(float[] powers, int sector, double cfoHz) {
    float[] best = new float[HALF_FRAME];
    int[] drifts = new int[HALF_FRAME];
    float[] sum = new float[HALF_FRAME];
    float[] half = new float[HALF_FRAME];
    for (int ppm : DRIFTS_PPM) {
      Arrays.fill(sum, 0);
      for (int i = 0; i < HALF_FRAMES; i++) {
        System.arraycopy(
            powers, (int) Math.round(i * HALF_FRAME * (1 + 1e-6 * ppm)), half, 0, HALF_FRAME);
        for (int n = 0; n < HALF_FRAME; n++) {
          sum[n] += half[n];
        }
      }
      for (int n = 0; n < HALF_FRAME; n++) {
        if (sum[n] > best[n]) {
          best[n] = sum[n];
          drifts[n] = ppm;
        }
      }
    }
    List<Peak> peaks = new ArrayList<>();
    for (int i = 0; i < PEAKS_FOR_EACH_OFFSET; i++) {
      int top = 0;
      for (int n = 1; n < HALF_FRAME; n++) {
        top = best[n] > best[top] ? n : top;
      }
      double before = best[Math.max(0, top - 1)];
      double after = best[Math.min(HALF_FRAME - 1, top + 1)];
      if (best[top] > 0) {
        peaks.add(
            new Peak(
                sector,
                top + (after - before) / (2 * (2 * best[top] - before - after) + 1e-30),
                cfoHz,
                drifts[top],
                best[top]));
      }
      Arrays.fill(best, Math.max(0, top - 12), Math.min(HALF_FRAME, top + 13), 0);
    }
    return peaks;
  }
}
