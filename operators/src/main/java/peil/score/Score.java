package peil.score;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.message.WindowReport;
import peil.ofdm.Modulation;
import peil.receiver.Decoded;

/**
 * The errors in some frames, in a form that adds up.
 *
 * @param errorEnergy the sum of |X̂ − X|²
 * @param referenceEnergy the sum of |X|²
 */
public record Score(
    long symbols,
    long symbolErrors,
    long bits,
    long bitErrors,
    double errorEnergy,
    double referenceEnergy) {
  public static final Score NONE = new Score(0, 0, 0, 0, 0, 0);

  /** Scores a frame against reference symbols: those that were sent, or its own decisions. */
  public static Score of(Decoded decoded, byte[] reference, Modulation modulation) {
    byte[] decided = decoded.symbols();
    if (reference.length != decided.length) {
      throw new IllegalArgumentException(
          reference.length + " reference symbols for " + decided.length + " decisions");
    }
    float[] re = decoded.equalized().re();
    float[] im = decoded.equalized().im();
    long symbolErrors = 0;
    long bitErrors = 0;
    double errorEnergy = 0;
    double referenceEnergy = 0;
    for (int i = 0; i < decided.length; i++) {
      int wrongBits = Integer.bitCount((decided[i] ^ reference[i]) & 0xff);
      bitErrors += wrongBits;
      symbolErrors += Integer.signum(wrongBits);
      double wantedRe = modulation.re(reference[i]);
      double wantedIm = modulation.im(reference[i]);
      errorEnergy +=
          (re[i] - wantedRe) * (re[i] - wantedRe) + (im[i] - wantedIm) * (im[i] - wantedIm);
      referenceEnergy += wantedRe * wantedRe + wantedIm * wantedIm;
    }
    return new Score(
        decided.length,
        symbolErrors,
        (long) decided.length * modulation.bitsPerSymbol(),
        bitErrors,
        errorEnergy,
        referenceEnergy);
  }

  /** The counts of a window, without its energies. */
  public static Score of(WindowReport window) {
    return new Score(
        window.symbols(), window.symbolErrors(), window.bits(), window.bitErrors(), 0, 0);
  }

  public Score plus(Score other) {
    return new Score(
        symbols + other.symbols,
        symbolErrors + other.symbolErrors,
        bits + other.bits,
        bitErrors + other.bitErrors,
        errorEnergy + other.errorEnergy,
        referenceEnergy + other.referenceEnergy);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(symbols);
    out.writeLong(symbolErrors);
    out.writeLong(bits);
    out.writeLong(bitErrors);
    out.writeDouble(errorEnergy);
    out.writeDouble(referenceEnergy);
  }

  static Score read(DataInput in) throws IOException {
    return new Score(
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        in.readDouble());
  }

  /** The symbol error rate; like the other ratios, NaN when nothing was scored. */
  public double ser() {
    return (double) symbolErrors / symbols;
  }

  public double ber() {
    return (double) bitErrors / bits;
  }

  /** The RMS error vector over the RMS symbol, as a ratio. */
  public double evm() {
    return Math.sqrt(errorEnergy / referenceEnergy);
  }
}
