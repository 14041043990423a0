package peil.cell;

import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;
import peil.ofdm.TddConfiguration;
import peil.sampling.IqOrder;
import peil.signalling.Mib;

/**
 * A cell whose MIB has passed its CRC. Positions are in the recording's samples.
 *
 * @param mib of the first radio frame
 * @param startSample where that frame begins, on the strongest path
 * @param cfoHz its whole offset from the recording's centre, once I and Q are in order
 * @param clockPpm how much faster the recording's clock runs than the cell's
 * @param powerDb of its pilots, against full scale
 * @param meanStart as {@code startSample}, on the mean of the paths, which tracking follows
 * @param clarity how well its PBCH came through, summed over the radio frames of the search
 * @param tdd null for an FDD cell
 * @param snrDb of its pilots, against noise and interference
 * @param frequencyHz its carrier, if the recording's centre is known
 */
public record Cell(
    int id,
    Mib mib,
    double startSample,
    double cfoHz,
    double clockPpm,
    double powerDb,
    double meanStart,
    double clarity,
    CyclicPrefix prefix,
    @Nullable TddConfiguration tdd,
    IqOrder order,
    double snrDb,
    @Nullable Double frequencyHz) {
  /** An FDD cell with the normal prefix, of which no more is known. */
  public Cell(
      int id,
      Mib mib,
      double startSample,
      double cfoHz,
      double clockPpm,
      double powerDb,
      double meanStart,
      double clarity) {
    this(
        id,
        mib,
        startSample,
        cfoHz,
        clockPpm,
        powerDb,
        meanStart,
        clarity,
        CyclicPrefix.NORMAL,
        null,
        IqOrder.AS_IS,
        Double.NaN,
        null);
  }

  public Duplex duplex() {
    return tdd == null ? Duplex.FDD : Duplex.TDD;
  }

  /** Whether all of a subframe is downlink. */
  public boolean downlink(long subframe) {
    return tdd == null || tdd.downlink(subframe);
  }

  /** Its offset as the recording's own spectrum shows it. */
  public double recordedOffsetHz() {
    return order.mirrored() ? -cfoHz : cfoHz;
  }

  /** The most of it that a recording at some rate holds. */
  public Bandwidth within(double sampleRateHz) {
    return within(mib.bandwidth(), cfoHz, sampleRateHz);
  }

  static Bandwidth within(Bandwidth own, double cfoHz, double sampleRateHz) {
    return own.within(Math.min(sampleRateHz, (sampleRateHz - 2 * Math.abs(cfoHz)) / 0.8));
  }
}
