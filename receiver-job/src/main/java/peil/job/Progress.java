package peil.job;

import static peil.job.internal.ProgressAccumulators.LAST_OFFSET;
import static peil.job.internal.ProgressAccumulators.RECORDS_IN;

import java.util.HashMap;
import java.util.Map;

/**
 * How far a job has read, from the accumulators of its result.
 *
 * @param nextOffsets by partition of the frames topic, for those that it read from
 */
public record Progress(long recordsIn, Map<Integer, Long> nextOffsets) {

  public static Progress of(Map<String, Object> accumulators) {
    Map<Integer, Long> offsets = new HashMap<>();
    accumulators.forEach(
        (name, value) -> {
          if (name.startsWith(LAST_OFFSET)) {
            offsets.put(Integer.valueOf(name.substring(LAST_OFFSET.length())), (Long) value + 1);
          }
        });
    return new Progress((Long) accumulators.getOrDefault(RECORDS_IN, 0L), Map.copyOf(offsets));
  }
}
