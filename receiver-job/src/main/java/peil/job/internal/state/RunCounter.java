package peil.job.internal.state;

import java.util.List;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;

/** An accumulator that goes back to its checkpoint after a failure, and to zero with a new run. */
public final class RunCounter {
  private final String job;
  private final LongCounter count = new LongCounter();
  private final ListState<Tuple2<String, Long>> countByJob;

  /** {@code name} is that of the accumulator and of its state. */
  public RunCounter(String name, String job, OperatorStateStore store, RuntimeContext context)
      throws Exception {
    this.job = job;
    countByJob =
        store.getListState(
            new ListStateDescriptor<>(
                name, Types.<Tuple2<String, Long>>TUPLE(Types.STRING, Types.LONG)));
    for (Tuple2<String, Long> stored : countByJob.get()) {
      count.add(stored.f0.equals(job) ? stored.f1 : 0);
    }
    context.addAccumulator(name, count);
  }

  public void add(long amount) {
    count.add(amount);
  }

  public void snapshot() throws Exception {
    countByJob.update(List.of(Tuple2.of(job, count.getLocalValue())));
  }
}
