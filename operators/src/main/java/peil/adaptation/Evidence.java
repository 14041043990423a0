package peil.adaptation;

import org.jspecify.annotations.Nullable;
import peil.equalizer.internal.EqualizedElement;
import peil.frontend.Observation;
import peil.frontend.PilotNoise;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementMap;
import peil.ofdm.internal.SentSymbols;
import peil.receiver.Decoded;
import peil.training.Example;

/**
 * A decoded frame's measurements and training example, for adaptation. Powers are relative to that
 * of the frame's pilots.
 *
 * @param residual the mean of |Ỹ − Ĥ·X̂|², where X̂ is the nearest symbol, over elements that carry
 *     data; 0 if none is known to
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
  private static final int[] MEASURED_SYMBOLS = {2, 9, 13};

  /** For a frame that only shows that its stream is alive. */
  public static Evidence none(long index, boolean last) {
    return new Evidence(index, last, 0, 0, 0, 0, null);
  }

  /** Measures a decoded frame; {@code labels} are symbols that may be trained on. */
  public static Evidence of(long index, boolean last, Decoded decoded, byte @Nullable [] labels) {
    if (labels != null) {
      Example example = new Example(decoded.observed(), labels);
      if (example.elements().size() > 0) {
        return measure(index, last, decoded, agreement(decoded, labels), example.encode());
      }
    }
    return measure(index, last, decoded, 0, null);
  }

  /**
   * Measures a decoded frame, and leaves it to the trainer to find its labels, if it is seen to
   * carry data.
   */
  public static Evidence unlabelled(long index, boolean last, Decoded decoded) {
    boolean data =
        decoded.everywhere().elements(decoded.observed()).any(Element.Data.class::isInstance);
    return measure(
        index, last, decoded, 1, data ? UnlabelledFrame.encode(decoded.observed()) : null);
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
    ElementMap elements = decoded.everywhere().elements(decoded.observed());
    double sum = 0;
    int count = 0;
    for (int symbol : MEASURED_SYMBOLS) {
      ComplexVector y = decoded.observed().received().row(symbol);
      for (int k = 0; k < y.length(); k += 5) {
        Element.Data data = elements.data(symbol, k);
        if (data != null) {
          sum +=
              EqualizedElement.of(y, decoded.channels(), elements.layout(), symbol, k)
                  .residual(data);
          count++;
        }
      }
    }
    return sum / Math.max(1, count);
  }

  /** A symbol's first two bits are its quadrant. */
  private static double agreement(Decoded decoded, byte[] labels) {
    Link link = decoded.observed().link();
    int[] offsets = SentSymbols.map(link, labels).sharedData();
    byte[] decided = decoded.symbols();
    int quadrant = 3 << (link.modulation().bitsPerSymbol() - 2);
    int differing = 0;
    int count = 0;
    for (int i = 0; i < offsets.length; i += 7, count++) {
      differing += Integer.signum((decided[offsets[i]] ^ labels[offsets[i]]) & quadrant);
    }
    return 1 - (double) differing / count;
  }
}
