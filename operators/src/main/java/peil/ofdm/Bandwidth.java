package peil.ofdm;

import java.util.Arrays;

/**
 * An LTE channel bandwidth and the layout in time of one subframe at it, with the normal prefix.
 * {@link Numerology} has both prefixes.
 */
public enum Bandwidth {
  PRB_6(6, 128),
  PRB_15(15, 256),
  PRB_25(25, 512),
  PRB_50(50, 1024),
  PRB_75(75, 1536),
  PRB_100(100, 2048);

  /** OFDM symbols in a frame with the normal prefix, at every bandwidth. */
  public static final int SYMBOLS = 14;

  public static final double SUBCARRIER_SPACING_HZ = 15_000;
  public static final double FRAME_SECONDS = 1e-3;

  private final int prb;
  private final int fftSize;

  Bandwidth(int prb, int fftSize) {
    this.prb = prb;
    this.fftSize = fftSize;
  }

  /** The bandwidth with this many resource blocks. */
  public static Bandwidth ofPrb(long prb) {
    for (Bandwidth bandwidth : values()) {
      if (bandwidth.prb == prb) {
        return bandwidth;
      }
    }
    throw new IllegalArgumentException(
        prb + " PRB is not an LTE bandwidth; use 6, 15, 25, 50, 75 or 100");
  }

  public int prb() {
    return prb;
  }

  public int fftSize() {
    return fftSize;
  }

  public int subcarriers() {
    return 12 * prb;
  }

  public double sampleRateHz() {
    return fftSize * SUBCARRIER_SPACING_HZ;
  }

  /** How far the signal reaches to each side of its carrier. */
  public double edgeHz() {
    return (subcarriers() / 2.0 + 1) * SUBCARRIER_SPACING_HZ;
  }

  /**
   * The widest bandwidth, up to this one, that a recording at some rate holds with room to filter.
   */
  public Bandwidth within(double recordingRateHz) {
    return Arrays.stream(values())
        .filter(
            each ->
                each.prb <= prb && (each == PRB_6 || 2 * each.edgeHz() <= 0.8 * recordingRateHz))
        .reduce((narrower, wider) -> wider)
        .orElseThrow();
  }

  public int samplesPerFrame() {
    return 15 * fftSize;
  }

  /** The resource elements of a frame that are not pilots. */
  public int dataElements() {
    return 160 * prb;
  }

  /** The samples in a symbol's cyclic prefix: longer in the first symbol of each slot. */
  public int prefixLength(int symbol) {
    return (symbol % 7 == 0 ? 10 : 9) * (fftSize / 128);
  }

  /** The sample at which a symbol's cyclic prefix ends and its FFT window begins. */
  public int bodyStart(int symbol) {
    return (symbol / 7 + 1 + 9 * (symbol + 1) + 128 * symbol) * (fftSize / 128);
  }

  /** The middle of a symbol's FFT window, from the start of the frame; the same at any size. */
  public static double symbolCentreSeconds(int symbol) {
    return (PRB_6.bodyStart(symbol) + PRB_6.fftSize / 2.0) / PRB_6.sampleRateHz();
  }

  /** The offset from the carrier of a subcarrier, counted from the lowest. DC is unused. */
  public double frequencyHz(int subcarrier) {
    return signedBin(subcarrier) * SUBCARRIER_SPACING_HZ;
  }

  /** Where a subcarrier lies in the FFT's output. */
  public int fftBin(int subcarrier) {
    int bin = signedBin(subcarrier);
    return bin < 0 ? bin + fftSize : bin;
  }

  private int signedBin(int subcarrier) {
    int bin = subcarrier - subcarriers() / 2;
    return bin < 0 ? bin : bin + 1;
  }
}
