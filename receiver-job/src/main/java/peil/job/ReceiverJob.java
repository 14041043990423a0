package peil.job;

import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.Reject;
import peil.message.WindowReport;

/**
 * The topology.
 *
 * <pre>
 * frames -> parse -> receive ------------> symbols
 *             |         '-> windows -----> metrics
 *             '--------------------------> rejects
 * </pre>
 *
 * Samples stay on the thread that took them from Kafka, so a stream keeps its partition's order.
 * Only each frame's score, about a hundred bytes, is shuffled. The uids name state in savepoints
 * and never change.
 */
public final class ReceiverJob {

  private ReceiverJob() {}

  /** What the job makes of its input. */
  record Outputs(
      DataStream<DecodedFrame> symbols,
      DataStream<WindowReport> windows,
      DataStream<Reject> rejects) {}

  /** The settings that the job relies on, to be given to the environment. */
  public static Configuration configuration() {
    return new Configuration()
        .set(PipelineOptions.NAME, "peil")
        .set(PipelineOptions.OBJECT_REUSE, true)
        .set(PipelineOptions.GENERIC_TYPES, false)
        .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
        .set(PipelineOptions.MAX_PARALLELISM, 128)
        .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(5));
  }

  /** Adds the job to an environment, from Kafka to Kafka. */
  public static void define(
      StreamExecutionEnvironment env, JobSettings settings, KafkaEndpoints kafka) {
    DataStream<RawRecord> frames =
        env.fromSource(kafka.frames(), WatermarkStrategy.noWatermarks(), "frames").uid("frames");
    Outputs outputs = process(frames, settings);
    outputs.symbols().sinkTo(kafka.symbols()).name("symbols").uid("symbols");
    outputs.windows().sinkTo(kafka.metrics()).name("metrics").uid("metrics");
    outputs.rejects().sinkTo(kafka.rejects()).name("rejects").uid("rejects");
  }

  static Outputs process(DataStream<RawRecord> records, JobSettings settings) {
    SingleOutputStreamOperator<Frame> frames =
        records
            .process(new ParseFunction(settings.job()), Codecs.FRAME.typeInfo())
            .name("parse")
            .uid("parse");
    SingleOutputStreamOperator<DecodedFrame> symbols =
        frames
            .process(new ReceiveFunction(settings), Codecs.DECODED.typeInfo())
            .name("receive")
            .uid("receive");
    DataStream<WindowReport> windows =
        symbols
            .getSideOutput(ReceiveFunction.SCORES)
            .keyBy(FrameScore::stream, Types.STRING)
            .process(new WindowFunction(settings), Codecs.WINDOW_REPORT.typeInfo())
            .name("windows")
            .uid("windows");
    return new Outputs(symbols, windows, frames.getSideOutput(ParseFunction.REJECTS));
  }
}
