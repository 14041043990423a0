package peil.replay;

import org.jspecify.annotations.Nullable;
import peil.cell.Cell;

/**
 * A cell, as the search found it.
 *
 * @param prb the cell's own, which may be more than is decoded
 * @param mibFrames the radio frames whose subframe 0 the job decoded; null for a cell not replayed
 * @param mibCrcOk those of them whose PBCH, alone and from the job's output, passed its CRC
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
    @Nullable Long mibCrcOk) {
  public static final String TYPE = "cell";

  public static CellReport of(Cell cell, @Nullable Long mibFrames, @Nullable Long mibCrcOk) {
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
        mibCrcOk);
  }
}
