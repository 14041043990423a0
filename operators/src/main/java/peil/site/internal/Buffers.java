package peil.site.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import peil.ofdm.ComplexVector;

/**
 * Vectors of zeros for one frame, which the next frame takes over. Fresh memory would miss the
 * cache.
 */
final class Buffers {
  private final Map<Integer, List<ComplexVector>> free = new HashMap<>();
  private final List<ComplexVector> taken = new ArrayList<>();

  ComplexVector take(int length) {
    ComplexVector vector = reuse(length);
    vector.clear();
    return vector;
  }

  ComplexVector copy(ComplexVector values) {
    ComplexVector vector = reuse(values.length());
    values.copyTo(0, vector, 0, values.length());
    return vector;
  }

  private ComplexVector reuse(int length) {
    List<ComplexVector> spare = free.getOrDefault(length, List.of());
    ComplexVector vector =
        spare.isEmpty() ? new ComplexVector(length) : spare.remove(spare.size() - 1);
    taken.add(vector);
    return vector;
  }

  /** All that were taken are free again. Callers keep to a few lengths, or this would grow. */
  void release() {
    taken.forEach(
        vector -> free.computeIfAbsent(vector.length(), unused -> new ArrayList<>()).add(vector));
    taken.clear();
  }
}
