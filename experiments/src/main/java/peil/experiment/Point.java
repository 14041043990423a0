package peil.experiment;

import org.jspecify.annotations.Nullable;

/**
 * One receiver's figures on one ensemble.
 *
 * @param refine the most rounds of decision feedback
 * @param serLow with {@code serHigh}, a 95% interval that takes frames as the independent units
 * @param cfoR2 the share of the true CFO's variance that the estimate explains; null if it is fixed
 */
public record Point(
    String receiver,
    int refine,
    String channel,
    double speedKmh,
    double snrDb,
    int prb,
    String modulation,
    double timingNs,
    long frames,
    double ser,
    double serLow,
    double serHigh,
    double ber,
    double evm,
    double cfoRmseHz,
    @Nullable Double cfoR2) {
  public static final String TYPE = "point";
}
