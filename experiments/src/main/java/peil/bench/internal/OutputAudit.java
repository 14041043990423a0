package peil.bench.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import peil.message.DecodedFrame;
import peil.message.WindowReport;
import peil.model.Model;
import peil.model.StreamModel;
import peil.pipeline.Results;

/**
 * Holds a job's committed output against the frames that were sent. It trusts no count of the
 * job's.
 */
final class OutputAudit implements Results {
  private final FaultsLoad load;
  private final Map<String, OfStream> streams = new HashMap<>();
  private long repeated;
  private long windowsRepeated;
  private long modelsPublished;
  private long versionsBack;

  private static final class OfStream {
    /** By index, of the last copy. */
    final Map<Long, Long> symbolErrors = new HashMap<>();

    /** By first frame, the last copy. */
    final Map<Long, WindowReport> windows = new HashMap<>();

    long highestIndex = -1;
    long highestInWindow = -1;
    long decodedBy;
    @Nullable Model published;
  }

  OutputAudit(FaultsLoad load) {
    this.load = load;
  }

  private OfStream of(String stream) {
    return streams.computeIfAbsent(stream, unused -> new OfStream());
  }

  @Override
  public synchronized void symbols(DecodedFrame frame) {
    OfStream stream = of(frame.stream());
    byte[] sent = Objects.requireNonNull(load.frame(frame.stream(), frame.index()).sentSymbols());
    long errors =
        IntStream.range(0, sent.length).filter(i -> sent[i] != frame.symbols()[i]).count();
    repeated += stream.symbolErrors.put(frame.index(), errors) != null ? 1 : 0;
    versionsBack += frame.modelVersion() < stream.decodedBy ? 1 : 0;
    stream.decodedBy = frame.modelVersion();
    stream.highestIndex = Math.max(stream.highestIndex, frame.index());
  }

  @Override
  public synchronized void window(WindowReport window) {
    OfStream stream = of(window.stream());
    windowsRepeated += stream.windows.put(window.firstFrame(), window) != null ? 1 : 0;
    stream.highestInWindow = Math.max(stream.highestInWindow, window.lastFrame());
  }

  synchronized void model(StreamModel record) {
    OfStream stream = of(record.stream());
    Model last = stream.published;
    Model model = record.model();
    if (last != null && model.version() > last.version()) {
      modelsPublished++;
    } else if (last != null && (model.version() < last.version() || !model.sameWeights(last))) {
      versionsBack++;
    }
    stream.published = model;
  }

  /** Whether every stream's symbols and windows have got as far as so many frames. */
  synchronized boolean reached(long frames) {
    return FaultsLoad.STREAMS.stream()
        .map(this::of)
        .allMatch(stream -> Math.min(stream.highestIndex, stream.highestInWindow) >= frames - 1);
  }

  /** For streams of so many frames, in whole windows. */
  synchronized FaultCounts counts(long framesEach) {
    long lost = 0;
    long wrong = 0;
    for (String id : FaultsLoad.STREAMS) {
      OfStream stream = of(id);
      lost +=
          LongStream.range(0, framesEach)
              .filter(index -> !stream.symbolErrors.containsKey(index))
              .count();
      wrong +=
          stream.windows.keySet().stream()
              .filter(first -> first % FaultsLoad.WINDOW_FRAMES != 0)
              .count();
      for (long first = 0; first < framesEach; first += FaultsLoad.WINDOW_FRAMES) {
        wrong += addsUp(stream, first) ? 0 : 1;
      }
    }
    long frames = framesEach * FaultsLoad.STREAMS.size();
    return new FaultCounts(
        frames,
        lost,
        repeated,
        frames / FaultsLoad.WINDOW_FRAMES,
        wrong,
        windowsRepeated,
        modelsPublished,
        versionsBack);
  }

  private static boolean addsUp(OfStream stream, long first) {
    WindowReport window = stream.windows.get(first);
    return window != null
        && window.frames() == FaultsLoad.WINDOW_FRAMES
        && window.symbolErrors()
            == LongStream.range(first, first + FaultsLoad.WINDOW_FRAMES)
                .map(index -> stream.symbolErrors.getOrDefault(index, 0L))
                .sum();
  }
}
