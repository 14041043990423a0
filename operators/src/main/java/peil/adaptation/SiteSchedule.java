package peil.adaptation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import peil.model.Model;

/**
 * When one stream's site is surveyed, and the frames for the next survey. A search looks for every
 * kind of fault: at the start, when the misfit changes, and ever more seldom otherwise. A review
 * only fits the faults that are known, and comes often, so that one which has ended is soon
 * dropped.
 */
final class SiteSchedule {
  /** The last third is held out. */
  static final int WINDOW_FRAMES = 24;

  private static final int REVIEW_GAP_FRAMES = 40;
  private static final int FIRST_SEARCH_GAP_FRAMES = 2000;
  private static final int LONGEST_SEARCH_GAP_FRAMES = 32_000;

  /** A change may have fallen into the first window after it. */
  private static final int SEARCHES_AFTER_CHANGE = 2;

  /** Further windows for a fault that was found, but not borne out on the held-out frames. */
  private static final int RETRIES = 4;

  private DriftDetector detector = new DriftDetector();
  private List<byte[]> open = new ArrayList<>();
  private List<byte[]> full = List.of();
  private long windows;

  /** What the full window is for, and how many after it are to be searched. */
  private Lesson.Survey survey = Lesson.Survey.REVIEW;

  private int searches = 1;
  private int retries;

  /** In frames. */
  private int untilWindow;

  private int untilSearch = FIRST_SEARCH_GAP_FRAMES;
  private int searchGap = FIRST_SEARCH_GAP_FRAMES;

  /** Whether a survey has ended since the stream began. */
  boolean surveyed;

  boolean wantsSamples() {
    return untilWindow <= 0 && full.isEmpty();
  }

  boolean holdsFrames() {
    return !open.isEmpty() || !full.isEmpty();
  }

  /** Takes the stream's next frame; {@code room} is whether a window may be begun. */
  void observe(Evidence frame, boolean room, boolean alwaysSearch) {
    untilWindow = Math.max(0, untilWindow - 1);
    if (--untilSearch <= 0) {
      searchGap = Math.min(LONGEST_SEARCH_GAP_FRAMES, 4 * searchGap);
      untilSearch = searchGap;
      search(1);
    }
    if (detector
        .observe(
            new Evidence(
                frame.index(), false, frame.misfit(), frame.misfit(), frame.power(), 0, null))
        .isPresent()) {
      // A review of the frames before the change would only hold up the search.
      full = survey == Lesson.Survey.REVIEW ? List.of() : full;
      changed();
    }
    byte[] samples = frame.samples();
    if (samples != null && wantsSamples() && (room || !open.isEmpty())) {
      open.add(samples);
      if (open.size() == WINDOW_FRAMES) {
        full = List.copyOf(open);
        open.clear();
        windows++;
        survey =
            searches > 0
                ? Lesson.Survey.DUE
                : alwaysSearch ? Lesson.Survey.ROUTINE : Lesson.Survey.REVIEW;
        searches = Math.max(0, searches - 1);
      }
    }
  }

  /** Something about the stream is no longer as it was. */
  void changed() {
    search(SEARCHES_AFTER_CHANGE);
    searchGap = FIRST_SEARCH_GAP_FRAMES;
    untilSearch = searchGap;
  }

  private void search(int times) {
    searches = Math.max(searches, times);
    untilWindow = 0;
  }

  /** Drops the open window. */
  void pause() {
    open.clear();
  }

  /** Drops both windows. One that was to be searched is made up for. */
  void drop() {
    searches += !full.isEmpty() && survey == Lesson.Survey.DUE ? 1 : 0;
    open.clear();
    full = List.of();
  }

  /** Leaves a model that the user chose alone, until the stream changes. */
  void rest() {
    drop();
    detector.forget();
    searches = 0;
    searchGap = LONGEST_SEARCH_GAP_FRAMES;
    untilSearch = searchGap;
    untilWindow = searchGap;
  }

  /** As for a new stream, but no window has an earlier one's number. */
  SiteSchedule restarted() {
    SiteSchedule fresh = new SiteSchedule();
    fresh.windows = windows;
    return fresh;
  }

  /** The window that waits for a verdict. Its number is negative, as the weights' are not. */
  Optional<Lesson> lesson(Model current) {
    return full.isEmpty()
        ? Optional.empty()
        : Optional.of(Lesson.ofSite(-windows, full, current, survey));
  }

  boolean awaits(Verdict verdict) {
    return !full.isEmpty() && verdict.lesson == -windows;
  }

  /**
   * Ends the full window.
   *
   * @param otherFaults whether a fault was added or removed, so that another may now show
   * @param reviewing whether windows are to go on although no search is due
   */
  void conclude(boolean otherFaults, boolean unproven, boolean reviewing) {
    full = List.of();
    surveyed = true;
    retries = unproven ? retries + 1 : 0;
    if (otherFaults) {
      detector.forget();
      changed();
    } else if (unproven && retries <= RETRIES) {
      search(1);
    }
    untilWindow = searches > 0 ? 0 : reviewing ? REVIEW_GAP_FRAMES : LONGEST_SEARCH_GAP_FRAMES;
  }

  /** Whether the last window was the last that is tried for an unproven change. */
  boolean gaveUp() {
    return retries == RETRIES + 1;
  }

  void write(DataOutput out) throws IOException {
    detector.write(out);
    StreamState.writeWindow(open, out);
    StreamState.writeWindow(full, out);
    out.writeLong(windows);
    out.writeUTF(survey.name());
    out.writeBoolean(surveyed);
    for (int value : new int[] {searches, retries, untilWindow, untilSearch, searchGap}) {
      out.writeInt(value);
    }
  }

  static SiteSchedule read(DataInput in) throws IOException {
    SiteSchedule schedule = new SiteSchedule();
    schedule.detector = DriftDetector.read(in);
    schedule.open = StreamState.readWindow(in);
    schedule.full = StreamState.readWindow(in);
    schedule.windows = in.readLong();
    schedule.survey = Lesson.Survey.valueOf(in.readUTF());
    schedule.surveyed = in.readBoolean();
    schedule.searches = in.readInt();
    schedule.retries = in.readInt();
    schedule.untilWindow = in.readInt();
    schedule.untilSearch = in.readInt();
    schedule.searchGap = in.readInt();
    return schedule;
  }
}
