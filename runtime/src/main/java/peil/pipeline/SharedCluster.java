package peil.pipeline;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.slf4j.LoggerFactory;
import peil.input.internal.Excerpt;
import peil.kafka.ClientSettings;
import peil.kafka.internal.OpenTransactions;
import peil.message.Warning;

/** What a run owes to the other jobs and readers of its Kafka cluster, and must know of them. */
record SharedCluster(ClientSettings client, PipelineSettings settings) {
  /** How long a checkpoint, or a restart within the process, may take. */
  private static final Duration TRANSACTION_MARGIN = Duration.ofSeconds(20);

  /** The most that a broker allows unless it is told otherwise. */
  private static final Duration LONGEST_TRANSACTION = Duration.ofMinutes(15);

  /**
   * No later run goes on from this one, or settles its transactions. If it is killed, their timeout
   * is all that frees the cluster's readers.
   */
  ClientSettings forOneRun() {
    Duration timeout = TRANSACTION_MARGIN.plus(settings.checkpointInterval().multipliedBy(2));
    return client.withDefault(
        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
        String.valueOf(Math.min(timeout.toMillis(), LONGEST_TRANSACTION.toMillis())));
  }

  /** The job has settled its own by now, so an old transaction is another's. */
  Optional<Warning> blockingTransaction() throws InterruptedException {
    long now = System.currentTimeMillis();
    try (OpenTransactions transactions = new OpenTransactions(client)) {
      return transactions.list(any -> true).stream()
          .filter(open -> !Collections.disjoint(open.topics(), settings.topics().all()))
          .filter(open -> now - open.startMillis() > TRANSACTION_MARGIN.toMillis())
          .findFirst()
          .map(
              open ->
                  new Warning(
                      null,
                      "open_transaction",
                      "the transaction '"
                          + Excerpt.of(open.id(), 200)
                          + "' has been open for "
                          + (now - open.startMillis()) / 1000
                          + " s, and readers wait for it; if its job is down, resume that from its"
                          + " checkpoint",
                      settings.job().job()));
    } catch (IOException e) {
      LoggerFactory.getLogger(SharedCluster.class).warn("Open transactions were not looked for", e);
      return Optional.empty();
    }
  }

  /** Each single run has keys of its own, which compaction alone would keep for good. */
  void dropEarlierRunsModels() throws InterruptedException {
    if (settings.kafka() != null && settings.job().decoder().hasModel()) {
      try (ModelDesk desk = new ModelDesk(client, settings.topics(), settings.job().family())) {
        desk.dropOtherSingleRuns();
      } catch (IOException e) {
        LoggerFactory.getLogger(SharedCluster.class)
            .warn("Earlier runs' models stay on the topic", e);
      }
    }
  }
}
