package peil.equalizer;

import java.util.List;
import peil.equalizer.internal.FftOrderGrid;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.DiversityPair;
import peil.ofdm.internal.ElementLayout;

/**
 * Takes the {@link DiversityPair}s between symbols and ports. Port 0's arrays hold the symbols, so
 * an element that port 0 sends alone needs no work.
 */
final class SoftDiversity {
  private static final float ROOT_2 = (float) Math.sqrt(2);

  private SoftDiversity() {}

  /**
   * From soft symbols and their variances, to each port's; {@code sent} lists the ports' vectors.
   */
  static void precode(
      ElementLayout layout, FftOrderGrid grid, List<PortState> ports, List<ComplexVector> sent) {
    float[] variances = ports.get(0).variances;
    for (int symbol = 0; symbol < layout.symbols(); symbol++) {
      for (DiversityPair pair : layout.pairs(symbol)) {
        int k = grid.place(symbol, pair.first());
        int l = grid.place(symbol, pair.second());
        pair.precode(sent, k, l);
        float first = variances[k] / 2;
        float second = variances[l] / 2;
        variances[k] = 0;
        variances[l] = 0;
        ports.get(pair.port()).variances[k] = first;
        ports.get(pair.port()).variances[l] = second;
        ports.get(pair.otherPort()).variances[k] = second;
        ports.get(pair.otherPort()).variances[l] = first;
      }
    }
  }

  /** From each port's equalised values to the symbols', by maximum-ratio combining. */
  static void combine(ElementLayout layout, FftOrderGrid grid, List<PortState> ports) {
    PortState symbols = ports.get(0);
    for (int symbol = 0; symbol < layout.symbols(); symbol++) {
      for (DiversityPair pair : layout.pairs(symbol)) {
        int k = grid.place(symbol, pair.first());
        int l = grid.place(symbol, pair.second());
        combine(ports.get(pair.port()), k, ports.get(pair.otherPort()), l, 1, symbols);
        combine(ports.get(pair.port()), l, ports.get(pair.otherPort()), k, -1, symbols);
      }
    }
  }

  /**
   * One port sent the symbol at {@code k}, and the other its conjugate, with a sign, at {@code l}.
   */
  private static void combine(
      PortState a, int k, PortState b, int l, float sign, PortState symbols) {
    float gain = a.gains[k] + b.gains[l];
    float own = ROOT_2 * a.gains[k] / gain;
    float other = sign * ROOT_2 * b.gains[l] / gain;
    symbols.equalized.set(
        k,
        own * a.equalized.re()[k] + other * b.equalized.re()[l],
        own * a.equalized.im()[k] - other * b.equalized.im()[l]);
    symbols.gains[k] = gain / 2;
  }
}
