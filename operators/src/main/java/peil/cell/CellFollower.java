package peil.cell;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.sampling.FrameCutter;
import peil.sampling.SampleSource;
import peil.sampling.SampleWindow;

/**
 * From raw samples to one cell's frames. When the cell is lost, as after a radio has dropped
 * samples, it is searched for again, and the frames go on from its next subframe 0.
 */
public final class CellFollower implements FrameCutter {
  /** A radio's first samples may be of no use while its gain settles. */
  private static final int FIRST_STRETCHES = 4;

  private final DcBlocker samples;
  private final SampleWindow window;
  private final double sampleRateHz;
  private final CellSearch search;
  private @Nullable Link link;
  private @Nullable Tracker tracker;
  private long losses;
  private double removedHz;

  public CellFollower(SampleSource source, double sampleRateHz) {
    samples = new DcBlocker(source, sampleRateHz);
    window = new SampleWindow(samples);
    this.sampleRateHz = sampleRateHz;
    search = new CellSearch(window, sampleRateHz);
  }

  /** The cells of the first stretch that has one, or the wanted one; clearest first. */
  public List<Cell> find(OptionalInt wantedId) throws IOException {
    List<Cell> others = List.of();
    for (int i = 0; i < FIRST_STRETCHES; i++) {
      window.release(i * stretch() - stretch() / 100);
      List<Cell> cells = search.search(i * stretch(), OptionalInt.empty());
      if (cells.stream().anyMatch(cell -> cell.id() == wantedId.orElse(cell.id()))) {
        return cells;
      }
      others = cells.isEmpty() ? others : cells;
    }
    return others;
  }

  private long stretch() {
    return (long) (CellSearch.STRETCH_SECONDS * sampleRateHz);
  }

  /** Starts on a cell that was found in these samples, as frames of this link. */
  public void follow(Cell cell, Link firstLink) {
    link = firstLink;
    tracker =
        new Tracker(
            window, sampleRateHz, firstLink, cell.meanStart(), cell.cfoHz(), cell.clockPpm());
  }

  @Override
  public OptionalInt cut(ComplexVector frame) throws IOException {
    Tracker current = Objects.requireNonNull(tracker, "no cell is followed");
    if (!current.locked()) {
      losses++;
      if (!findAgain(current.needs())) {
        return OptionalInt.empty();
      }
      return cut(frame);
    }
    window.release(current.needs());
    Optional<Tracker.Reading> reading = current.cut(frame);
    removedHz = reading.map(Tracker.Reading::cfoHz).orElse(0.0);
    return reading.map(read -> OptionalInt.of(read.link().subframe())).orElse(OptionalInt.empty());
  }

  @Override
  public double removedHz() {
    return removedHz;
  }

  private boolean findAgain(long from) throws IOException {
    Link known = Objects.requireNonNull(link);
    for (long first = from; window.reach(first + 1) > first; first += stretch()) {
      window.release(first - stretch() / 100);
      List<Cell> found = search.search(first, OptionalInt.of(known.cellId()));
      if (!found.isEmpty()) {
        follow(found.get(0), known);
        return true;
      }
    }
    return false;
  }

  @Override
  public long leftoverSamples() {
    return tracker == null ? 0 : tracker.leftoverSamples();
  }

  /** How often the cell was lost. */
  public long losses() {
    return losses;
  }

  /** How many values were no numbers, and were read as zero. */
  public long blankedValues() {
    return samples.blanked();
  }
}
