package peil.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import peil.embedded.Parts;
import peil.embedded.ScratchFolder;
import peil.embedded.internal.Loopback;
import peil.job.Delivery;
import peil.kafka.ClientSettings;
import peil.kafka.KafkaCluster;
import peil.kafka.TopicReader;
import peil.message.BadRecordException;
import peil.message.Topics;
import peil.model.StreamModel;
import peil.options.internal.Spelling;
import peil.pipeline.Dispatcher;
import peil.source.FrameSender;

/** Kills the job's processes at seeded moments while it fine-tunes, and audits what comes out. */
public final class FaultsBench {
  static final int PARALLELISM = 2;

  /** Output that has not come after this long counts as lost. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  /** For repeats that would come after the last frame. */
  private static final Duration LINGER = Duration.ofSeconds(3);

  private final Delivery delivery;
  private final long seed;
  private final @Nullable Path logs;
  private final Consumer<Victim> killed;

  /**
   * One kill.
   *
   * @param afterRecovery whether {@code delay} starts when the job has caught up after the last
   *     kill; if not, this one is likely to hit its recovery
   */
  record Kill(
      Victim victim, int taskManager, boolean afterRecovery, Duration delay, Duration down) {}

  /**
   * Prepares a run.
   *
   * @param logs where the processes log; null for a temporary folder
   * @param killed told of each kill
   */
  public FaultsBench(Delivery delivery, long seed, @Nullable Path logs, Consumer<Victim> killed) {
    this.delivery = delivery;
    this.seed = seed;
    this.logs = logs;
    this.killed = killed;
  }

  /** Each kind of victim takes its turn, in shuffled rounds. */
  static List<Kill> schedule(int kills, List<Victim> victims, long seed) {
    Random random = new Random(seed);
    List<Victim> round = new ArrayList<>(victims);
    List<Kill> schedule = new ArrayList<>();
    for (int i = 0; i < kills; i++) {
      if (i % round.size() == 0) {
        Collections.shuffle(round, random);
      }
      boolean afterRecovery = random.nextInt(4) > 0;
      schedule.add(
          new Kill(
              round.get(i % round.size()),
              random.nextInt(PARALLELISM),
              afterRecovery,
              Duration.ofMillis(random.nextInt(afterRecovery ? 5000 : 12_000)),
              Duration.ofMillis(random.nextInt(1000))));
    }
    return schedule;
  }

  /** The cluster takes its kills first, and then {@code receive} its own. */
  public FaultCounts run(int kills, List<Victim> victims) throws IOException, InterruptedException {
    FaultCounts counts = FaultCounts.NONE;
    for (boolean receive : new boolean[] {false, true}) {
      List<Kill> own =
          schedule(kills, victims, seed).stream()
              .filter(kill -> (kill.victim == Victim.RECEIVE) == receive)
              .toList();
      if (!own.isEmpty()) {
        counts = counts.plus(run(own, receive));
      }
    }
    return counts;
  }

  private FaultCounts run(List<Kill> kills, boolean receive)
      throws IOException, InterruptedException {
    try (Parts parts = new Parts()) {
      ScratchFolder scratch = parts.own(new ScratchFolder());
      String mode = Spelling.of(delivery);
      JavaProcesses processes =
          parts.own(
              JavaProcesses.likeThis(
                  scratch.folder("work"),
                  logs == null
                      ? scratch.folder("logs")
                      : Files.createDirectories(logs.resolve(mode))));
      int port = Loopback.free("Kafka", 0)[0];
      Deployment deployment =
          receive
              ? new ReceiveDeployment(processes, port, jobOptions(mode))
              : new ClusterDeployment(processes, port, jobOptions(mode));
      FaultsLoad load = new FaultsLoad(seed);
      ClientSettings kafka = awaitBroker(port, processes);
      OutputAudit audit = new OutputAudit(load);
      TopicReader reader = parts.own(read(kafka, audit));
      deployment.submit();
      FrameSender sender = parts.own(new FrameSender(kafka.asMap(), Topics.DEFAULT));
      FutureTask<Long> sending =
          new FutureTask<>(() -> sender.send(load, FaultsLoad.RATE, sent -> true));
      OutputWaiter waiter = new OutputWaiter(processes, reader, audit, sending);
      Thread thread = new Thread(sending, "peil-sender");
      thread.setDaemon(true);
      thread.start();
      parts.own(load::end);

      boolean recovers = waiter.awaitOutput(FaultsLoad.WINDOW_FRAMES);
      for (Kill kill : kills) {
        recovers = recovers && (!kill.afterRecovery || waiter.awaitOutput(load.framesEach() + 1));
        if (!recovers) {
          break;
        }
        Thread.sleep(kill.delay.toMillis());
        processes.checkAlive();
        LoggerFactory.getLogger(FaultsBench.class).info("{} at frame {}", kill, load.framesEach());
        deployment.kill(kill);
        killed.accept(kill.victim);
      }
      recovers = recovers && waiter.awaitOutput(load.framesEach() + 1);
      load.end();
      waiter.awaitSent();
      if (recovers && waiter.awaitOutput(load.framesEach())) {
        Thread.sleep(LINGER.toMillis());
      }
      return audit.counts(load.framesEach());
    }
  }

  /** So many steps keep the trainer busy for much of the time. */
  private static List<String> jobOptions(String delivery) {
    return List.of(
        "--receiver=peil-gaussian",
        "--device=cpu",
        "--adapt=always",
        "--adapt-steps=60",
        "--window=" + FaultsLoad.WINDOW_FRAMES,
        "--idle-timeout=" + PATIENCE.multipliedBy(10).toMillis(),
        "--checkpoint-interval=1000",
        "--delivery=" + delivery);
  }

  /** Returns settings for clients that outlast the broker's deaths. */
  private static ClientSettings awaitBroker(int port, JavaProcesses processes)
      throws IOException, InterruptedException {
    ClientSettings client = ClientSettings.of(Loopback.HOST + ":" + port);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try (KafkaCluster kafka = new KafkaCluster(client)) {
        kafka.createMissing(Topics.DEFAULT, Topics.DEFAULT.all());
        String patience = String.valueOf(PATIENCE.toMillis());
        return client
            .withDefault(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "30000")
            .withDefault(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, patience)
            .withDefault(ProducerConfig.MAX_BLOCK_MS_CONFIG, patience);
      } catch (IOException notYet) {
        processes.checkAlive();
        if (System.nanoTime() - deadline > 0) {
          throw notYet;
        }
      }
    }
  }

  private static TopicReader read(ClientSettings kafka, OutputAudit audit) throws IOException {
    Topics topics = Topics.DEFAULT;
    Dispatcher dispatcher = new Dispatcher(topics, any -> true, List.of(audit));
    return new TopicReader(
        kafka,
        List.of(topics.symbols(), topics.metrics(), topics.models()),
        TopicReader.From.OLDEST,
        record -> {
          if (!record.topic().equals(topics.models())) {
            dispatcher.accept(record);
            return;
          }
          try {
            audit.model(StreamModel.decode(record.value()));
          } catch (BadRecordException e) {
            throw new IOException("the job published a bad model: " + e.reason(), e);
          }
        });
  }

  /** Waits, and fails if a part of the benchmark itself does. */
  private record OutputWaiter(
      JavaProcesses processes, TopicReader reader, OutputAudit audit, Future<Long> sending) {
    /** Whether the output got as far as so many frames of each stream. */
    boolean awaitOutput(long frames) throws IOException, InterruptedException {
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (!audit.reached(frames) && System.nanoTime() - deadline < 0) {
        processes.checkAlive();
        reader.checkAlive();
        if (sending.isDone()) {
          awaitSent();
        }
        Thread.sleep(20);
      }
      return audit.reached(frames);
    }

    void awaitSent() throws IOException, InterruptedException {
      try {
        sending.get();
      } catch (ExecutionException e) {
        throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
      }
    }
  }
}
