package peil.job.internal.function;

import java.util.EnumMap;
import java.util.HashMap;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import peil.job.JobSettings;
import peil.job.internal.ProgressAccumulators;
import peil.job.internal.state.Codecs;
import peil.job.internal.state.PlacedFrame;
import peil.job.internal.state.RawRecord;
import peil.job.internal.state.RunCounter;
import peil.message.BadRecordException;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Reject;
import peil.ofdm.Bandwidth;

/**
 * Turns each record into either a frame or a reject, and keeps the job's {@link
 * ProgressAccumulators}.
 */
public final class ParseFunction extends ProcessFunction<RawRecord, PlacedFrame>
    implements CheckpointedFunction {
  public static final OutputTag<Reject> REJECTS =
      new OutputTag<>("rejects", Codecs.REJECT.typeInfo());
  private static final long serialVersionUID = 1L;

  private final String job;

  /** Why the receivers cannot decode a bandwidth. */
  private final EnumMap<Bandwidth, String> refusals = new EnumMap<>(Bandwidth.class);

  private final HashMap<Integer, LongMaximum> lastOffsets = new HashMap<>();
  private transient Counter rejected;

  @SuppressWarnings("NullAway.Init") // Flink calls initializeState() first.
  private transient RunCounter recordsIn;

  @SuppressWarnings("NullAway.Init") // Flink calls open() first.
  public ParseFunction(JobSettings settings) {
    job = settings.job();
    for (Bandwidth bandwidth : Bandwidth.values()) {
      settings.decoder().whyNot(bandwidth).ifPresent(reason -> refusals.put(bandwidth, reason));
    }
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    recordsIn =
        new RunCounter(
            ProgressAccumulators.RECORDS_IN,
            job,
            context.getOperatorStateStore(),
            getRuntimeContext());
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    recordsIn.snapshot();
  }

  @Override
  public void open(OpenContext context) {
    rejected = getRuntimeContext().getMetricGroup().counter("rejected");
  }

  @Override
  public void processElement(RawRecord record, Context context, Collector<PlacedFrame> out) {
    recordsIn.add(1L);
    lastOffsets
        .computeIfAbsent(record.place().partition(), this::lastOffset)
        .add(record.place().offset());
    try {
      Frame frame = FrameCodec.decode(record.value());
      String refusal = refusals.get(frame.link().bandwidth());
      if (refusal != null) {
        throw new BadRecordException(refusal, frame.stream(), frame.index());
      }
      out.collect(new PlacedFrame(frame, record.place()));
    } catch (BadRecordException e) {
      rejected.inc();
      context.output(REJECTS, record.reject(e, job));
    }
  }

  private LongMaximum lastOffset(int partition) {
    LongMaximum offset = new LongMaximum();
    getRuntimeContext().addAccumulator(ProgressAccumulators.LAST_OFFSET + partition, offset);
    return offset;
  }
}
