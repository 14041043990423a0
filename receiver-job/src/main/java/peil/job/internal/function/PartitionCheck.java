package peil.job.internal.function;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Notices a stream whose frames lie in several partitions, among the streams seen most recently.
 */
final class PartitionCheck {
  private static final int MAX_STREAMS = 10_000;

  private final Map<String, Start> starts = new LinkedHashMap<>(16, 0.75f, true);

  /** The first frame seen of a stream in its current partition. */
  private record Start(int partition, long index) {}

  /**
   * The other partition, if this frame shows its stream to be spread. A stream may begin again from
   * index 0 elsewhere, as two clients' partitioners may differ.
   */
  OptionalInt otherPartition(String stream, long index, int partition) {
    Start start = starts.get(stream);
    if (start != null && start.partition == partition) {
      return OptionalInt.empty();
    }
    starts.put(stream, new Start(partition, index));
    if (starts.size() > MAX_STREAMS) {
      starts.remove(starts.keySet().iterator().next());
    }
    return start == null || (index == 0 && start.index == 0)
        ? OptionalInt.empty()
        : OptionalInt.of(start.partition);
  }
}
