package peil.frontend.internal;

import java.util.function.BiConsumer;
import peil.linear.Kernels;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.OfdmTransform;

/** {@link OfdmTransform}, in the form that is fastest on this JVM. Not thread-safe. */
public final class SymbolFft {
  private final BiConsumer<ComplexVector, ComplexVector> forward;
  private final BiConsumer<ComplexVector, ComplexVector> inverse;

  public SymbolFft(Bandwidth bandwidth) {
    if (Kernels.vectorised()) {
      WideFft wide = new WideFft(bandwidth);
      forward = wide::demodulate;
      inverse = wide::modulate;
    } else {
      OfdmTransform plain = new OfdmTransform(bandwidth);
      forward = plain::demodulate;
      inverse = plain::modulate;
    }
  }

  /** May overwrite {@code body}. */
  public void demodulate(ComplexVector body, ComplexVector subcarriers) {
    forward.accept(body, subcarriers);
  }

  public void modulate(ComplexVector subcarriers, ComplexVector body) {
    inverse.accept(subcarriers, body);
  }
}
