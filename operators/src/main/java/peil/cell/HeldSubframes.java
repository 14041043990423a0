package peil.cell;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import peil.ofdm.ComplexVector;

/**
 * Subframes that wait for the checks after them, so that an interruption costs only those that it
 * damaged.
 */
final class HeldSubframes {
  /** For how many subframes of air time each waits. */
  static final int LENGTH = 25;

  private final Deque<Subframe> held = new ArrayDeque<>();
  private final Deque<ComplexVector> spares = new ArrayDeque<>();
  private final int samples;
  private long lastTaken = -1;

  HeldSubframes(int samples) {
    this.samples = samples;
  }

  /** For the next subframe's samples. */
  ComplexVector spare() {
    return spares.isEmpty() ? new ComplexVector(samples) : spares.remove();
  }

  void add(Subframe subframe) {
    held.add(subframe);
  }

  boolean isEmpty() {
    return held.isEmpty();
  }

  /** Whether no check from a subframe of a run on can concern the oldest. */
  boolean due(long index, long run) {
    return !held.isEmpty()
        && (held.getFirst().run() < run || index - held.getFirst().index() > LENGTH);
  }

  /** The oldest. Its samples hold until the next {@link #spare}. */
  Subframe take() {
    Subframe next = held.removeFirst();
    spares.add(next.samples());
    lastTaken = next.index();
    return next;
  }

  List<Subframe> of(long run) {
    return held.stream().filter(each -> each.run() == run).toList();
  }

  /** Leaves out those of the latest run that end after a sample. */
  void dropAfter(double sample, long run) {
    while (!held.isEmpty()
        && held.getLast().run() == run
        && held.getLast().reading().lock().end() > sample + 1) {
      spares.add(held.removeLast().samples());
    }
  }

  /** Of the last that is held or was taken, or −1. */
  long lastIndex() {
    return held.isEmpty() ? lastTaken : held.getLast().index();
  }
}
