package peil.job;

import java.util.HashMap;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import peil.message.BadRecordException;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Reject;

/** Turns each record into either a frame or a reject. */
final class ParseFunction extends ProcessFunction<RawRecord, Frame> {
  static final OutputTag<Reject> REJECTS = new OutputTag<>("rejects", Codecs.REJECT.typeInfo());

  private static final long serialVersionUID = 1L;

  private final String job;
  private final LongCounter recordsIn = new LongCounter();
  private final HashMap<Integer, LongMaximum> lastOffsets = new HashMap<>();
  private transient Counter rejected;

  @SuppressWarnings("NullAway.Init") // Flink calls open() first.
  ParseFunction(String job) {
    this.job = job;
  }

  @Override
  public void open(OpenContext context) {
    getRuntimeContext().addAccumulator(Progress.RECORDS_IN, recordsIn);
    rejected = getRuntimeContext().getMetricGroup().counter("rejected");
  }

  @Override
  public void processElement(RawRecord record, Context context, Collector<Frame> out) {
    recordsIn.add(1L);
    lastOffsets.computeIfAbsent(record.partition(), this::lastOffset).add(record.offset());
    try {
      out.collect(FrameCodec.decode(record.value()));
    } catch (BadRecordException e) {
      rejected.inc();
      context.output(
          REJECTS,
          new Reject(
              e.reason(),
              record.topic(),
              record.partition(),
              record.offset(),
              e.stream(),
              e.index(),
              job));
    }
  }

  private LongMaximum lastOffset(int partition) {
    LongMaximum offset = new LongMaximum();
    getRuntimeContext().addAccumulator(Progress.LAST_OFFSET + partition, offset);
    return offset;
  }
}
