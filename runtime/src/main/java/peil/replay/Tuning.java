package peil.replay;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import peil.cell.Cell;
import peil.cell.CellFollower;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.options.Checks;
import peil.recording.Recording;
import peil.recording.RecordingHints;

/**
 * The result of cell acquisition: how a recording is cut into frames.
 *
 * @param link of the first frame
 * @param cell what the search found; null if the user's or the metadata's timing is used
 * @param others the other cells that it found
 */
public record Tuning(Link link, @Nullable Cell cell, List<Cell> others) {
  /** Whether the cell and its timing are stated, so that nothing is searched for. */
  static boolean stated(Recording recording) {
    RecordingHints hints = recording.hints();
    if (hints.startSample() != null && hints.cellId() == null) {
      throw new BadInputException("--start needs --cell-id; leave both out to search for the cell");
    }
    return hints.startSample() != null;
  }

  static Tuning asStated(Recording recording, boolean liveCell) {
    RecordingHints hints = recording.hints();
    Bandwidth bandwidth =
        Arrays.stream(Bandwidth.values())
            .filter(each -> each.sampleRateHz() == recording.sampleRateHz())
            .findAny()
            .orElse(Bandwidth.PRB_100.within(recording.sampleRateHz()));
    Link link =
        Checks.valid(
            () ->
                new Link(
                    fitting(recording, bandwidth),
                    Objects.requireNonNullElse(
                        hints.modulation(), liveCell ? Modulation.QPSK : Modulation.QAM16),
                    Objects.requireNonNull(hints.cellId()),
                    0,
                    Objects.requireNonNullElse(hints.ports(), 1),
                    liveCell ? Load.UNKNOWN : Load.FULL));
    long start = Objects.requireNonNull(hints.startSample());
    if (start < 0 || frames(recording).orElse(1) < 1) {
      throw new BadInputException(
          recording
              + " has "
              + recording.samples().orElse(0)
              + " samples, so no frame of "
              + Math.round(recording.sampleRateHz() / 1000)
              + " starts at sample "
              + start);
    }
    return new Tuning(link, null, List.of());
  }

  /** How many whole frames follow the stated start, if that can be known. */
  static OptionalLong frames(Recording recording) {
    Long start = recording.hints().startSample();
    OptionalLong samples = recording.samples();
    return start == null || samples.isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(
            (long)
                Math.floor(
                    (samples.getAsLong() - start + 0.499) * 1000 / recording.sampleRateHz()));
  }

  /**
   * With a reference, every element but those of the cell's signalling is taken to carry data,
   * until the reference shows otherwise.
   */
  static Tuning search(Recording recording, CellFollower follower, boolean referenced)
      throws IOException {
    Integer wanted = recording.hints().cellId();
    if (wanted != null) {
      Checks.range("--cell-id", wanted, 0, Link.CELL_IDS - 1);
    }
    List<Cell> cells = follower.find(wanted == null ? OptionalInt.empty() : OptionalInt.of(wanted));
    Cell cell =
        cells.stream()
            .filter(found -> wanted == null || found.id() == wanted)
            .findFirst()
            .orElseThrow(() -> none(recording, cells));
    if (cell.mib().ports() > 2) {
      throw new BadInputException(
          "cell "
              + cell.id()
              + " in "
              + recording
              + " has four antenna ports, and only one or two can be decoded");
    }
    Link link =
        new Link(
            fitting(recording, cell.mib().bandwidth().within(recording.sampleRateHz())),
            Objects.requireNonNullElse(recording.hints().modulation(), Modulation.QPSK),
            cell.id(),
            0,
            cell.mib().ports(),
            referenced ? Load.SIGNALLED : Load.UNKNOWN,
            true);
    if (link.bandwidth().prb() > cell.mib().bandwidth().prb()) {
      throw new BadInputException(
          "--prb "
              + link.bandwidth().prb()
              + " is more than the "
              + cell.mib().bandwidth().prb()
              + " of cell "
              + cell.id());
    }
    return new Tuning(link, cell, cells.stream().filter(other -> other.id() != cell.id()).toList());
  }

  private static BadInputException none(Recording recording, List<Cell> others) {
    if (!others.isEmpty()) {
      return new BadInputException(
          "no cell found with id "
              + recording.hints().cellId()
              + " in "
              + recording
              + "; it has "
              + others.stream().map(cell -> "cell " + cell.id()).collect(Collectors.joining(", ")));
    }
    return new BadInputException(
        "no cell found in "
            + recording
            + ". Likely causes: only noise, or a carrier more than 100 kHz off centre; a wrong"
            + " --datatype or --sample-rate; a TDD cell, an extended prefix or four antenna ports;"
            + " no sync signals, for which give --cell-id and --start");
  }

  private static Bandwidth fitting(Recording recording, Bandwidth usual) {
    Bandwidth bandwidth = Objects.requireNonNullElse(recording.hints().bandwidth(), usual);
    if (2 * bandwidth.edgeHz() > 0.95 * recording.sampleRateHz()) {
      throw new BadInputException(
          recording
              + " is sampled at "
              + (float) (recording.sampleRateHz() / 1e6)
              + " Msps, too slowly for "
              + bandwidth.prb()
              + " PRB; correct --sample-rate or --prb");
    }
    return bandwidth;
  }
}
