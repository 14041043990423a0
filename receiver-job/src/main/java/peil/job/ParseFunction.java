package peil.job;

import java.util.HashMap;
import java.util.List;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import peil.message.BadRecordException;
import peil.message.FrameCodec;
import peil.message.Reject;

/** Turns each record into either a frame or a reject, and keeps the job's {@link Progress}. */
final class ParseFunction extends ProcessFunction<RawRecord, PlacedFrame>
    implements CheckpointedFunction {
  static final OutputTag<Reject> REJECTS = new OutputTag<>("rejects", Codecs.REJECT.typeInfo());
  private static final long serialVersionUID = 1L;

  private final String job;
  private final LongCounter recordsIn = new LongCounter();
  private final HashMap<Integer, LongMaximum> lastOffsets = new HashMap<>();
  private transient Counter rejected;

  /** The count outlasts a failure, and starts again with a new run. */
  @SuppressWarnings("NullAway.Init")
  private transient ListState<Tuple2<String, Long>> countByJob;

  @SuppressWarnings("NullAway.Init") // Flink calls open() first.
  ParseFunction(String job) {
    this.job = job;
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    countByJob =
        context
            .getOperatorStateStore()
            .getListState(
                new ListStateDescriptor<>(
                    "records-in", Types.<Tuple2<String, Long>>TUPLE(Types.STRING, Types.LONG)));
    for (Tuple2<String, Long> count : countByJob.get()) {
      recordsIn.add(count.f0.equals(job) ? count.f1 : 0);
    }
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    countByJob.update(List.of(Tuple2.of(job, recordsIn.getLocalValue())));
  }

  @Override
  public void open(OpenContext context) {
    getRuntimeContext().addAccumulator(Progress.RECORDS_IN, recordsIn);
    rejected = getRuntimeContext().getMetricGroup().counter("rejected");
  }

  @Override
  public void processElement(RawRecord record, Context context, Collector<PlacedFrame> out) {
    recordsIn.add(1L);
    lastOffsets
        .computeIfAbsent(record.place().partition(), this::lastOffset)
        .add(record.place().offset());
    try {
      out.collect(new PlacedFrame(FrameCodec.decode(record.value()), record.place()));
    } catch (BadRecordException e) {
      rejected.inc();
      context.output(REJECTS, record.reject(e, job));
    }
  }

  private LongMaximum lastOffset(int partition) {
    LongMaximum offset = new LongMaximum();
    getRuntimeContext().addAccumulator(Progress.LAST_OFFSET + partition, offset);
    return offset;
  }
}
