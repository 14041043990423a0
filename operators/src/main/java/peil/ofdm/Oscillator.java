package peil.ofdm;

/** Complex tones, without a sine and cosine for every sample. */
public final class Oscillator {
  private Oscillator() {}

  /** Sets element n of {@code tone} to exp(j·({@code startRadians} + n·{@code stepRadians})). */
  public static void fill(ComplexVector tone, double startRadians, double stepRadians) {
    double stepRe = Math.cos(stepRadians);
    double stepIm = Math.sin(stepRadians);
    double re = Math.cos(startRadians);
    double im = Math.sin(startRadians);
    for (int n = 0; n < tone.length(); n++) {
      tone.set(n, (float) re, (float) im);
      double nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }
}
