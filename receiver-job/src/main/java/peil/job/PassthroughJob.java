package peil.job;

import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import peil.job.internal.state.Codecs;
import peil.job.internal.state.RawRecord;
import peil.message.BadRecordException;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.FrameCodec;

/**
 * The benchmark's yardstick: the receiver's source and sink, and records of the same sizes, with no
 * decoding between them.
 */
public final class PassthroughJob {
  public static final String NAME = "passthrough";

  private PassthroughJob() {}

  public static void define(StreamExecutionEnvironment env, KafkaEndpoints kafka) {
    env.fromSource(
            kafka.frames(), WatermarkStrategy.noWatermarks(), "frames", Codecs.RAW.typeInfo())
        .uid("frames")
        .map(PassthroughJob::answer, Codecs.DECODED.typeInfo())
        .uid(NAME)
        .sinkTo(kafka.symbols())
        .uid("symbols");
  }

  private static DecodedFrame answer(RawRecord record) throws BadRecordException {
    Frame frame = FrameCodec.decode(record.value());
    return new DecodedFrame(
        frame.stream(),
        frame.index(),
        record.place(),
        frame.sentTimeMicros(),
        Frame.nowMicros(),
        frame.link().modulation(),
        NAME,
        NAME,
        0,
        0,
        new byte[frame.link().numerology().dataElements()],
        null);
  }
}
