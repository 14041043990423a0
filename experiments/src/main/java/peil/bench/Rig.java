package peil.bench;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import peil.embedded.EmbeddedFlink;
import peil.embedded.EmbeddedKafka;
import peil.embedded.Parts;
import peil.embedded.RunningJob;
import peil.embedded.ScratchFolder;
import peil.embedded.Snapshots;
import peil.job.Delivery;
import peil.job.JobSettings;
import peil.job.KafkaEndpoints;
import peil.job.PassthroughJob;
import peil.job.ReceiverJob;
import peil.kafka.ClientSettings;
import peil.kafka.KafkaCluster;
import peil.message.Frame;
import peil.message.Topics;

/**
 * The test bed: a broker and a Flink cluster in this process, on which several jobs run side by
 * side.
 */
public final class Rig implements Closeable {
  private static final int JOBS = 4;

  private final Parts parts = new Parts();
  private final ClientSettings client;
  private final KafkaCluster kafka;
  private final EmbeddedFlink flink;
  private final ScratchFolder scratch;
  private final int parallelism;
  private int jobs;

  /** With the user's Kafka, or with null an embedded one. */
  public Rig(@Nullable ClientSettings given, int parallelism)
      throws IOException, InterruptedException {
    this.parallelism = parallelism;
    boolean started = false;
    try {
      scratch = parts.own(new ScratchFolder());
      client =
          given != null
              ? given
              : ClientSettings.of(
                  parts
                      .own(
                          new EmbeddedKafka(
                              scratch.folder("kafka"),
                              0,
                              Map.of(
                                  "log.retention.bytes",
                                  String.valueOf(512 << 20),
                                  "log.segment.bytes",
                                  String.valueOf(128 << 20),
                                  "log.retention.check.interval.ms",
                                  "500",
                                  "log.segment.delete.delay.ms",
                                  "500",
                                  "log.initial.task.delay.ms",
                                  "0")))
                      .bootstrap());
      kafka = parts.own(new KafkaCluster(client));
      flink =
          parts.own(
              new EmbeddedFlink(scratch.folder("flink"), JOBS * parallelism, OptionalInt.of(0)));
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  LoadGenerator passthrough(List<Frame> frames) throws IOException, InterruptedException {
    return start(frames, PassthroughJob::define);
  }

  LoadGenerator receiver(List<Frame> frames, JobSettings settings)
      throws IOException, InterruptedException {
    return start(frames, (env, endpoints) -> ReceiverJob.define(env, settings, endpoints));
  }

  /** Each job has topics of its own, which go when the rig does. */
  private LoadGenerator start(
      List<Frame> frames, BiConsumer<StreamExecutionEnvironment, KafkaEndpoints> definition)
      throws IOException, InterruptedException {
    Topics topics = new Topics("peil-bench-" + UUID.randomUUID());
    kafka.createMissing(topics, topics.all());
    KafkaEndpoints endpoints =
        KafkaEndpoints.resuming(client, topics, Delivery.AT_LEAST_ONCE, topics.prefix());
    parts.own(() -> kafka.delete(topics.all()));
    RunningJob job =
        flink.submit(
            ReceiverJob.configuration(Duration.ofSeconds(5))
                .set(CoreOptions.DEFAULT_PARALLELISM, parallelism),
            new Snapshots(scratch.folder("job-" + jobs++), null, false),
            env -> definition.accept(env, endpoints));
    parts.own(job::cancel);
    job.awaitRunning();
    return parts.own(new LoadGenerator(client, topics, job, frames));
  }

  @Override
  public void close() {
    parts.close();
  }
}
