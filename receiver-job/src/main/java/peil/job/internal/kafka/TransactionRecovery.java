package peil.job.internal.kafka;

import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.internal.CheckpointTransaction;
import org.slf4j.LoggerFactory;
import peil.kafka.ClientSettings;
import peil.kafka.internal.OpenTransactions;
import peil.kafka.internal.OpenTransactions.Transaction;

/**
 * Aborts the transactions of one sink that no checkpoint holds.
 *
 * @param prefix of the sink's transactional ids, which go on with a subtask and a counter
 */
public record TransactionRecovery(ClientSettings client, String prefix) implements Serializable {
  private static final Pattern ID = Pattern.compile("(?s)(.*)-(\\d{1,9})-\\d+");

  /** A job that still runs under the same name ends its transactions within this time. */
  private static final long GRACE_MILLIS = 5000;

  /**
   * Aborts what began after the checkpoint that these states come from. Each state stands for some
   * earlier subtasks, and Flink deals states out from subtask 0 on; so where that has none, there
   * are none, and it answers for all.
   */
  void abortUncheckpointed(int subtask, Collection<KafkaWriterState> states)
      throws IOException, InterruptedException {
    if (states.isEmpty() && subtask != 0) {
      return;
    }
    Predicate<String> leftover = id -> isLeftover(id, states);
    try (OpenTransactions transactions = new OpenTransactions(client)) {
      List<Transaction> open = transactions.list(leftover);
      if (!open.isEmpty()) {
        long newest = open.stream().mapToLong(Transaction::startMillis).max().orElseThrow();
        Thread.sleep(Math.max(0, GRACE_MILLIS - Math.max(0, System.currentTimeMillis() - newest)));
        transactions.abort(transactions.list(leftover).stream().filter(open::contains).toList());
      }
    } catch (IOException e) {
      if (!states.isEmpty()) {
        throw e;
      }
      // Nothing says that this job ever had a transaction, so one silent broker must not stop it.
      LoggerFactory.getLogger(TransactionRecovery.class)
          .warn("Transactions of an earlier run may stay open", e);
    }
  }

  private boolean isLeftover(String id, Collection<KafkaWriterState> states) {
    Matcher parts = ID.matcher(id);
    if (!parts.matches()) {
      return false;
    }
    String sink = parts.group(1);
    int subtask = Integer.parseInt(parts.group(2));
    if (states.isEmpty()) {
      return sink.equals(prefix);
    }
    return states.stream()
            .anyMatch(
                state ->
                    (sink.equals(prefix) || sink.equals(state.getTransactionalIdPrefix()))
                        && subtask % state.getTotalNumberOfOwnedSubtasks()
                            == state.getOwnedSubtaskId())
        && states.stream()
            .flatMap(state -> state.getPrecommittedTransactionalIds().stream())
            .map(CheckpointTransaction::getTransactionalId)
            .noneMatch(id::equals);
  }

  /**
   * Aborts a later transaction under the id of a restored one. An id is used again once its
   * transaction is committed, and the connector spares every id that the checkpoint names.
   *
   * @return whether Kafka still knows the restored one's producer; if not, a commit fails for good
   */
  boolean prepareCommit(KafkaCommittable restored) throws IOException, InterruptedException {
    try (OpenTransactions transactions = new OpenTransactions(client)) {
      Transaction latest = transactions.describe(restored.getTransactionalId()).orElse(null);
      boolean known = latest != null && latest.producerId() == restored.getProducerId();
      if (latest != null && latest.open() && !(known && latest.epoch() == restored.getEpoch())) {
        transactions.abort(List.of(latest));
      }
      return known;
    }
  }
}
