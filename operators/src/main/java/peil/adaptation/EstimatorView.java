package peil.adaptation;

import java.util.List;
import java.util.stream.Stream;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementMap;
import peil.receiver.Decoded;

/** What a site profile leaves of a frame for the estimator to explain, and so to be trained on. */
final class EstimatorView {
  private static final double UNIT_TOLERANCE = 1e-3;

  private EstimatorView() {}

  /**
   * With its pilots at unit power, and without what the outlying paths carried by the decisions.
   */
  static Observation of(Decoded decoded) {
    Observation observed = decoded.observed();
    double power = observed.pilots().power();
    if (decoded.outlyingPaths().isEmpty()
        && (Math.abs(power - 1) < UNIT_TOLERANCE || power < UNIT_TOLERANCE)) {
      return observed;
    }
    Grid received = Grid.of(observed.link().bandwidth());
    Grid pilots = observed.link().pilots().newGrid();
    observed.received().copyTo(received);
    observed.pilots().copyTo(pilots);
    if (!decoded.outlyingPaths().isEmpty()) {
      ElementMap elements = decoded.everywhere().elements(observed);
      for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
        List<ComplexVector> sent = decisions(decoded, elements, symbol);
        for (int port = 0; port < sent.size(); port++) {
          sent.get(port).multiply(decoded.outlyingPaths().get(port).row(symbol));
          received.row(symbol).addScaled(sent.get(port), -1);
        }
      }
    }
    float gain = (float) (1 / Math.sqrt(Math.max(power, UNIT_TOLERANCE)));
    received.scale(gain);
    pilots.scale(gain);
    return new Observation(
        observed.link(), received, pilots, observed.cfoHz(), gain * observed.gain());
  }

  /** What each port sent on a symbol's data elements. */
  private static List<ComplexVector> decisions(Decoded decoded, ElementMap elements, int symbol) {
    ComplexVector values = decoded.everywhere().values().row(symbol);
    List<ComplexVector> ports =
        Stream.generate(() -> new ComplexVector(values.length()))
            .limit(decoded.outlyingPaths().size())
            .toList();
    for (int k = 0; k < values.length(); k++) {
      Element.Data data = elements.data(symbol, k);
      if (data != null) {
        ports
            .get(0)
            .set(
                k,
                values.re()[k] - data.offLevel(values.re()[k]),
                values.im()[k] - data.offLevel(values.im()[k]));
      }
    }
    elements
        .layout()
        .pairs(symbol)
        .forEach(pair -> pair.precode(ports, pair.first(), pair.second()));
    return ports;
  }
}
