package peil.adaptation;

import org.jspecify.annotations.Nullable;
import peil.frontend.Observation;
import peil.frontend.PilotNoise;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;
import peil.receiver.Decoded;
import peil.training.Example;

/**
 * A decoded frame's measurements and training example, for adaptation. Powers are relative to that
 * of the frame's pilots.
 *
 * @param residual the mean of |Ỹ − Ĥ·X̂|², where X̂ is the nearest symbol
 * @param noise the noise and ICI in the pilots
 * @param power the pilots' power at the input's own scale
 * @param agreement the share of the labels that lie in the quadrant of their decision
 * @param example an encoded {@link Example} or {@link UnlabelledFrame}, if the frame may be trained
 *     on
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Evidence(
    long index,
    boolean last,
    double residual,
    double noise,
    double power,
    double agreement,
    byte @Nullable [] example) {
  /** Symbols without pilots: between two pilot rows in each slot, and past the last row. */
  private static final int[] PROBED = {2, 9, 13};

  /** For a frame that only shows that its stream is alive. */
  public static Evidence none(long index, boolean last) {
    return new Evidence(index, last, 0, 0, 0, 0, null);
  }

  /** Measures a decoded frame; {@code labels} are symbols that may be trained on. */
  public static Evidence of(long index, boolean last, Decoded decoded, byte @Nullable [] labels) {
    Observation observed = decoded.observed();
    return labels == null
        ? measure(index, last, decoded, 0, null)
        : measure(
            index,
            last,
            decoded,
            agreement(decoded.symbols(), labels, observed.link().modulation()),
            new Example(observed, labels).encode());
  }

  /** Measures a decoded frame, and leaves it to the trainer to find its labels. */
  public static Evidence unlabelled(long index, boolean last, Decoded decoded) {
    return measure(index, last, decoded, 1, UnlabelledFrame.encode(decoded.observed()));
  }

  private static Evidence measure(
      long index, boolean last, Decoded decoded, double agreement, byte @Nullable [] example) {
    Observation observed = decoded.observed();
    return new Evidence(
        index,
        last,
        residual(decoded),
        PilotNoise.power(observed.pilots()),
        1 / (observed.gain() * observed.gain()),
        agreement,
        example);
  }

  private static double residual(Decoded decoded) {
    Modulation modulation = decoded.observed().link().modulation();
    double sum = 0;
    int count = 0;
    for (int symbol : PROBED) {
      ComplexVector y = decoded.observed().received().row(symbol);
      ComplexVector h = decoded.channel().row(symbol);
      for (int k = 0; k < y.length(); k += 5, count++) {
        sum +=
            new EqualizedElement(y.re()[k], y.im()[k], h.re()[k], h.im()[k]).residual(modulation);
      }
    }
    return sum / count;
  }

  /** A symbol's first two bits are its quadrant. */
  private static double agreement(byte[] decided, byte[] labels, Modulation modulation) {
    int quadrant = 3 << (modulation.bitsPerSymbol() - 2);
    int differing = 0;
    int count = 0;
    for (int i = 0; i < labels.length; i += 7, count++) {
      differing += Integer.signum((decided[i] ^ labels[i]) & quadrant);
    }
    return 1 - (double) differing / count;
  }
}
