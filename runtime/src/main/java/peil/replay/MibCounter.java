package peil.replay;

import peil.cell.Cell;
import peil.message.DecodedFrame;
import peil.message.SoftOutput;
import peil.ofdm.Link;
import peil.pipeline.Results;
import peil.signalling.Pbch;

/** The proof of a replay: decodes each PBCH from the job's own soft output, through to its CRC. */
public final class MibCounter implements Results {
  private final Cell cell;
  private final Link link;
  private long lastIndex = -1;
  private long frames;
  private long passed;

  public MibCounter(Cell cell, Link link) {
    this.cell = cell;
    this.link = link;
  }

  @Override
  public synchronized void symbols(DecodedFrame frame) {
    SoftOutput soft = frame.soft();
    if (frame.index() > lastIndex && frame.index() % Link.SUBFRAMES == 0 && soft != null) {
      lastIndex = frame.index();
      frames++;
      // A CRC that passes by chance would hardly name the same bandwidth and ports too.
      passed +=
          Pbch.decode(soft.llrs(), link)
                  .map(Pbch.Decoding::mib)
                  .filter(
                      mib ->
                          mib.bandwidth() == cell.mib().bandwidth()
                              && mib.ports() == cell.mib().ports())
                  .isPresent()
              ? 1
              : 0;
    }
  }

  public synchronized CellReport report() {
    return CellReport.of(cell, frames, passed);
  }
}
