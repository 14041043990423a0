package peil.replay;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import peil.cell.Cell;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;

/**
 * A cell, as the search found it.
 *
 * @param prb the cell's own, which may be more than is decoded
 * @param mibFrames the radio frames whose subframe 0 the job decoded; null for a cell not replayed
 * @param mibCrcOk those of them whose PBCH, alone and from the job's output, passed its CRC
 * @param mibPeriods the periods of 40 ms that those frames lie in
 * @param mibPeriodsOk those of them whose PBCH passed, with their frames combined if need be
 * @param stream that carries it; null for a cell not replayed
 */
public record CellReport(
    int id,
    int ports,
    int prb,
    int firstSfn,
    long startSample,
    double cfoHz,
    double clockPpm,
    double powerDb,
    @Nullable Long mibFrames,
    @Nullable Long mibCrcOk,
    String duplex,
    String prefix,
    boolean mirrored,
    @Nullable Integer tddConfig,
    @Nullable Double snrDb,
    @Nullable Double frequencyHz,
    @Nullable Long mibPeriods,
    @Nullable Long mibPeriodsOk,
    @Nullable String stream) {
  public static final String TYPE = "cell";

  /** Of an FDD cell with the normal prefix. */
  public CellReport(
      int id,
      int ports,
      int prb,
      int firstSfn,
      long startSample,
      double cfoHz,
      double clockPpm,
      double powerDb,
      @Nullable Long mibFrames,
      @Nullable Long mibCrcOk) {
    this(
        id,
        ports,
        prb,
        firstSfn,
        startSample,
        cfoHz,
        clockPpm,
        powerDb,
        mibFrames,
        mibCrcOk,
        Duplex.FDD.label(),
        CyclicPrefix.NORMAL.label(),
        false,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  public static CellReport of(Cell cell, @Nullable Long mibFrames, @Nullable Long mibCrcOk) {
    return of(cell, mibFrames, mibCrcOk, null, null, null);
  }

  static CellReport of(
      Cell cell,
      @Nullable Long mibFrames,
      @Nullable Long mibCrcOk,
      @Nullable Long mibPeriods,
      @Nullable Long mibPeriodsOk,
      @Nullable String stream) {
    return new CellReport(
        cell.id(),
        cell.mib().ports(),
        cell.mib().bandwidth().prb(),
        cell.mib().frameNumber(),
        Math.max(0, Math.round(cell.startSample())),
        cell.cfoHz(),
        cell.clockPpm(),
        cell.powerDb(),
        mibFrames,
        mibCrcOk,
        cell.duplex().label(),
        cell.prefix().label(),
        cell.order().mirrored(),
        cell.tdd() == null ? null : (Integer) cell.tdd().number(),
        Double.isNaN(cell.snrDb()) ? null : (Double) cell.snrDb(),
        cell.frequencyHz(),
        mibPeriods,
        mibPeriodsOk,
        stream);
  }

  /** In words, from "cell" on and without a full stop. */
  public String describe() {
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "cell %d at %.1f dB: %d PRB, %d port%s",
                id,
                powerDb,
                prb,
                ports,
                ports == 1 ? "" : "s"));
    text.append(tddConfig == null ? "" : ", TDD configuration " + tddConfig);
    text.append(prefix.equals(CyclicPrefix.NORMAL.label()) ? "" : ", extended prefix");
    text.append(
        String.format(
            Locale.ROOT,
            ", frame %d at sample %d, CFO %.0f Hz, clock %+.1f ppm",
            firstSfn,
            startSample,
            cfoHz,
            clockPpm));
    text.append(snrDb == null ? "" : String.format(Locale.ROOT, ", SNR %d dB", Math.round(snrDb)));
    text.append(
        frequencyHz == null ? "" : String.format(Locale.ROOT, ", on %.1f MHz", frequencyHz / 1e6));
    return text.append(mirrored ? ", in a mirrored spectrum" : "").toString();
  }
}
