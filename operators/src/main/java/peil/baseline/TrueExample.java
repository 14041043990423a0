package peil.baseline;

import peil.frontend.Observation;
import peil.frontend.Pilots;
import peil.graph.Sampling;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/**
 * One frame's pilots, with the parameters that a supervised network is to predict.
 *
 * @param channel [symbol, every fifth subcarrier], with the phase that it has in mid-frame
 * @param cfoHz what the front end left
 */
public record TrueExample(Pilots pilots, ComplexVector channel, float cfoHz) {
  static final Sampling SAMPLING = Sampling.EVERY_FIFTH;

  /** From the true channel and CFO, as a {@link peil.receiver.Truth} has them. */
  public static TrueExample of(Observation observed, Grid trueChannel, double trueCfoHz) {
    Grid pilots = observed.link().pilots().newGrid();
    observed.pilots().copyTo(pilots);
    int columns = SAMPLING.columns(observed.link().bandwidth());
    ComplexVector channel = new ComplexVector(Bandwidth.SYMBOLS * columns);
    for (int i = 0; i < channel.length(); i++) {
      trueChannel.row(i / columns).copyTo(SAMPLING.subcarrier(i % columns), channel, i, 1);
    }
    double leftHz = trueCfoHz - observed.cfoHz();
    channel.rotate(Math.PI * leftHz * Bandwidth.FRAME_SECONDS, (float) observed.gain());
    return new TrueExample(new Pilots(observed.link().pilots(), pilots), channel, (float) leftHz);
  }
}
