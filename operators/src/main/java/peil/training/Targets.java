package peil.training;

import java.util.List;
import java.util.stream.Stream;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.DiversityPair;
import peil.training.internal.LabelledElements;

/**
 * The labelled elements of a batch, flat, as [frame, symbol, sampled subcarrier]; zero elsewhere.
 */
final class Targets {
  final int columns;
  final ComplexVector received;

  /** By port, what it sent. */
  final List<ComplexVector> sent;

  /** Each element's share of its frame's mean. */
  final float[] shares;

  /** By port, room to precode one pair. */
  private final List<ComplexVector> pair;

  private int frames;

  Targets(Bandwidth bandwidth, int batch, int ports) {
    columns = LabelledElements.SAMPLING.columns(bandwidth);
    shares = new float[batch * Bandwidth.SYMBOLS * columns];
    received = new ComplexVector(shares.length);
    sent = Stream.generate(received::copy).limit(ports).toList();
    pair = Stream.generate(() -> new ComplexVector(2)).limit(ports).toList();
  }

  void add(LabelledElements frame) {
    int first = frames++ * Bandwidth.SYMBOLS * columns;
    float share = 1f / frame.size();
    frame.forEach(
        (symbol, k, modulation, values, labels) -> {
          int at = first + symbol * columns + k / LabelledElements.SAMPLING.stride();
          shares[at] = share;
          received.set(at, values.re()[k], values.im()[k]);
          DiversityPair coded = frame.layout().pair(symbol, k);
          if (coded == null) {
            sent.get(0).set(at, modulation.re(labels[k]), modulation.im(labels[k]));
            return;
          }
          pair.forEach(ComplexVector::clear);
          pair.get(0)
              .set(0, modulation.re(labels[coded.first()]), modulation.im(labels[coded.first()]));
          pair.get(0)
              .set(1, modulation.re(labels[coded.second()]), modulation.im(labels[coded.second()]));
          coded.precode(pair, 0, 1);
          for (int port = 0; port < sent.size(); port++) {
            pair.get(port).copyTo(k == coded.first() ? 0 : 1, sent.get(port), at, 1);
          }
        });
  }
}
