package peil.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.job.JobSettings;
import peil.model.ModelCodec;
import peil.pipeline.Pipeline;
import peil.pipeline.PipelineSettings;
import peil.pipeline.Results;
import peil.pipeline.Summary;
import peil.receiver.ReceiverKind;
import peil.source.BadInputException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that runs the job. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class JobOptions {
  private static final int MAX_PARALLELISM = 32;
  private static final int MAX_PORT = 65535;

  @Option(
      names = "--receiver",
      paramLabel = "NAME",
      defaultValue = "peil-gaussian",
      description = "peil-gaussian, ls or lmmse.")
  private ReceiverKind receiver;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Weights from `peil train`. Default: the shipped ones.")
  private @Nullable Path model;

  @Option(
      names = "--window",
      paramLabel = "FRAMES",
      defaultValue = "100",
      description = "Frames in each window of figures.")
  private int window;

  @Option(
      names = "--idle-timeout",
      paramLabel = "MS",
      defaultValue = "2000",
      description = "Report a partial window after this long without a frame.")
  private int idleMillis;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      defaultValue = "1",
      description = "Flink subtasks. Each stream is decoded by one.")
  private int parallelism;

  @Option(
      names = "--ui-port",
      paramLabel = "PORT",
      description = "Of Flink's web UI; 0 for any. Default: the first free one from 8081.")
  private @Nullable Integer uiPort;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "Of the broker that starts without --bootstrap. Default: any free one.")
  private @Nullable Integer kafkaPort;

  @Mixin private KafkaOptions kafka;

  /** What a command does with the running pipeline. */
  interface Work {
    Summary with(Pipeline pipeline, BooleanSupplier stop) throws IOException, InterruptedException;
  }

  /** Checks the options. */
  PipelineSettings settings(@Nullable String group) {
    if (kafka.given() && kafkaPort != null) {
      throw new BadInputException(
          "--kafka-port is for the embedded broker, which --bootstrap replaces");
    }
    byte[] weights = model == null ? null : ModelCodec.encode(Checks.model(model, receiver));
    int windowFrames = Checks.range("--window", window, 1, JobSettings.MAX_WINDOW_FRAMES);
    Duration idle =
        Duration.ofMillis(Checks.range("--idle-timeout", idleMillis, 1, Integer.MAX_VALUE));
    return new PipelineSettings(
        kafka.given() ? kafka.client() : null,
        kafkaPort == null ? 0 : Checks.range("--kafka-port", kafkaPort, 0, MAX_PORT),
        kafka.topics,
        group,
        uiPort == null
            ? OptionalInt.empty()
            : OptionalInt.of(Checks.range("--ui-port", uiPort, 0, MAX_PORT)),
        Checks.range("--parallelism", parallelism, 1, MAX_PARALLELISM),
        Checks.valid(
            () ->
                new JobSettings(
                    UUID.randomUUID().toString(), receiver, weights, windowFrames, idle)));
  }

  /** Starts the pipeline, does the work, prints the totals, and takes it all down again. */
  int run(
      PipelineSettings settings,
      Terminal terminal,
      Set<String> streams,
      List<Results> listeners,
      Work work)
      throws IOException, InterruptedException {
    RunReport report = new RunReport(terminal, kafka.startLog(), streams);
    List<Results> all = Stream.concat(listeners.stream(), Stream.of(report)).toList();
    TensorFlowStart.quietly(List.of(receiver));
    try (StopSignal stop = new StopSignal(terminal);
        Pipeline pipeline = new Pipeline(settings, streams, report::ready, all)) {
      return report.summary(work.with(pipeline, stop));
    }
  }
}
