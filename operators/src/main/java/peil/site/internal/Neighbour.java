package peil.site.internal;

import java.util.List;
import java.util.Locale;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;

/**
 * Another cell on the same carrier. Its fading is solved for in each frame, and its pilots are
 * taken out; its data stay as noise.
 *
 * @param timingMicros how much later than ours its radio frames begin, within ±5 ms
 * @param cfoHz its carrier against ours
 * @param powerDb of its pilots against ours
 * @param spread of its channel, from that timing on
 */
public record Neighbour(
    int cellId, int ports, double timingMicros, double cfoHz, double powerDb, DelaySpread spread)
    implements SiteFault {
  static final int MOST = 4;

  static final double PERIOD_MICROS = 1e6 * Link.SUBFRAMES * Bandwidth.FRAME_SECONDS;

  static final Kind KIND =
      new Kind(
          "neighbour",
          MOST,
          values ->
              new Neighbour(
                  values.whole("cell id", 0, Link.CELL_IDS - 1),
                  values.whole("ports", 1, 2),
                  values.next("timing", -PERIOD_MICROS, PERIOD_MICROS),
                  values.next("frequency offset", -1e4, 1e4),
                  values.db("power"),
                  DelaySpread.read(values)),
          NeighbourFit::fit);

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return spread.values(cellId, ports, timingMicros, cfoHz, powerDb);
  }

  @Override
  public List<String> describe() {
    return List.of(
        "cell "
            + cellId
            + " at "
            + Decibels.text(powerDb)
            + (Math.abs(timingMicros) < 5
                ? ""
                : String.format(
                    Locale.ROOT,
                    ", %.0f us %s",
                    Math.abs(timingMicros),
                    timingMicros > 0 ? "late" : "early")));
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof Neighbour that
        && cellId == that.cellId
        && ports == that.ports
        && Math.abs(timingMicros - that.timingMicros) < 0.6
        && Math.abs(cfoHz - that.cfoHz) < 100 + spread.dopplerHz() / 2
        && spread.resembles(that.spread);
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    return cellId == frame.link.cellId() ? new Canceller() {} : new NeighbourCanceller(frame, this);
  }
}
