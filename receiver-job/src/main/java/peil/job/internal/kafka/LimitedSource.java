package peil.job.internal.kafka;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import peil.job.internal.state.RawRecord;

/**
 * A Kafka source whose readers in one JVM take so many records between them, and then fall idle.
 * The rest stay unread for a later run. After a failure the limit is lifted, since the records that
 * come again cannot be told from new ones before they are taken.
 */
public final class LimitedSource
    implements Source<RawRecord, KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long serialVersionUID = 1L;
  private static final long RETRY_MILLIS = 5;
  private static final Map<UUID, Budget> BUDGETS = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();
  private final KafkaSource<RawRecord> source;
  private final RawRecordSchema schema;
  private final int limit;

  private record Budget(Semaphore records, Set<Integer> subtasks) {}

  /** {@code schema} is that of {@code source}. */
  public LimitedSource(KafkaSource<RawRecord> source, RawRecordSchema schema, int limit) {
    this.source = source;
    this.schema = schema;
    this.limit = limit;
  }

  @Override
  public SourceReader<RawRecord, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    Budget budget =
        BUDGETS.computeIfAbsent(
            id, unused -> new Budget(new Semaphore(limit), ConcurrentHashMap.newKeySet()));
    SourceReader<RawRecord, KafkaPartitionSplit> reader = source.createReader(context);
    return budget.subtasks.add(context.getIndexOfSubtask())
        ? new Reader(reader, budget.records)
        : reader;
  }

  @Override
  public Boundedness getBoundedness() {
    return source.getBoundedness();
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return source.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return source.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return source.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return source.getEnumeratorCheckpointSerializer();
  }

  @SuppressWarnings("try") // Flink's interface lets close() throw InterruptedException.
  private final class Reader implements SourceReader<RawRecord, KafkaPartitionSplit> {
    private final SourceReader<RawRecord, KafkaPartitionSplit> reader;
    private final Semaphore records;
    private boolean refused;

    Reader(SourceReader<RawRecord, KafkaPartitionSplit> reader, Semaphore records) {
      this.reader = reader;
      this.records = records;
    }

    /** The connector's reader gives at most one record for each call. */
    @Override
    public InputStatus pollNext(ReaderOutput<RawRecord> output) throws Exception {
      refused = !records.tryAcquire();
      if (refused) {
        return InputStatus.NOTHING_AVAILABLE;
      }
      long before = schema.emitted();
      InputStatus status = reader.pollNext(output);
      if (schema.emitted() == before) {
        records.release();
      }
      return status;
    }

    /** Another reader may hold the last permit, and give it back. */
    @Override
    public CompletableFuture<Void> isAvailable() {
      return refused
          ? CompletableFuture.runAsync(
              () -> {}, CompletableFuture.delayedExecutor(RETRY_MILLIS, TimeUnit.MILLISECONDS))
          : reader.isAvailable();
    }

    @Override
    public void start() {
      reader.start();
    }

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
      return reader.snapshotState(checkpointId);
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
      reader.notifyCheckpointComplete(checkpointId);
    }

    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
      reader.addSplits(splits);
    }

    @Override
    public void notifyNoMoreSplits() {
      reader.notifyNoMoreSplits();
    }

    @Override
    public void handleSourceEvents(SourceEvent event) {
      reader.handleSourceEvents(event);
    }

    @Override
    public void close() throws Exception {
      reader.close();
    }
  }
}
