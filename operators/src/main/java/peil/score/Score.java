package peil.score;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import peil.linear.Kernels;
import peil.message.WindowReport;
import peil.ofdm.ComplexVector;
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

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
  private static final long LOW_BITS = 0x7f7f7f7f7f7f7f7fL;
  private static final ThreadLocal<Kernels> KERNELS = ThreadLocal.withInitial(Kernels::best);

  /** Scores some of a frame's elements, by their offsets. */
  static Score of(Decoded decoded, int[] offsets, byte @Nullable [] sent, Modulation modulation) {
    if (offsets.length == decoded.symbols().length) {
      return of(decoded, sent != null ? sent : decoded.symbols(), modulation);
    }
    ComplexVector equalized = decoded.equalized();
    ComplexVector values = new ComplexVector(offsets.length);
    for (int i = 0; i < offsets.length; i++) {
      values.set(i, equalized.re()[offsets[i]], equalized.im()[offsets[i]]);
    }
    byte[] decided = modulation.decide(values, values.copy());
    byte[] reference = decided.clone();
    for (int i = 0; sent != null && i < offsets.length; i++) {
      reference[i] = sent[offsets[i]];
    }
    return of(decided, values, reference, modulation);
  }

  /** Scores a frame against reference symbols: those that were sent, or its own decisions. */
  public static Score of(Decoded decoded, byte[] reference, Modulation modulation) {
    return of(decoded.symbols(), decoded.equalized(), reference, modulation);
  }

  private static Score of(
      byte[] decided, ComplexVector equalized, byte[] reference, Modulation modulation) {
    if (reference.length != decided.length) {
      throw new IllegalArgumentException(
          reference.length + " reference symbols for " + decided.length + " decisions");
    }
    long symbolErrors = 0;
    long bitErrors = 0;
    int whole = decided.length & -Long.BYTES;
    for (int i = 0; i < decided.length; i += i < whole ? Long.BYTES : 1) {
      long wrong =
          i < whole
              ? (long) LONGS.get(decided, i) ^ (long) LONGS.get(reference, i)
              : (decided[i] ^ reference[i]) & 0xff;
      bitErrors += Long.bitCount(wrong);
      // The top bit of each byte that is not zero.
      symbolErrors += Long.bitCount((((wrong & LOW_BITS) + LOW_BITS) | wrong) & ~LOW_BITS);
    }
    Kernels.Energies energies = KERNELS.get().energies(modulation, equalized, reference);
    return new Score(
        decided.length,
        symbolErrors,
        (long) decided.length * modulation.bitsPerSymbol(),
        bitErrors,
        energies.error(),
        energies.reference());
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
