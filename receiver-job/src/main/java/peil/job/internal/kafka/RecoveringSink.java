package peil.job.internal.kafka;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import peil.job.Delivery;

/**
 * A Kafka sink that settles an earlier run's transactions, whatever its own delivery: it commits
 * those that the checkpoint holds, and aborts the rest. At least once, the connector's sink would
 * drop the former and leave both kinds open. The state and the operators' uids are the connector's.
 */
public final class RecoveringSink<T>
    implements TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable>,
        SupportsPostCommitTopology<KafkaCommittable>,
        LineageVertexProvider {
  private static final long serialVersionUID = 1L;

  private final KafkaSink<T> atLeastOnce;
  private final KafkaSink<T> exactlyOnce;
  private final Delivery delivery;
  private final TransactionRecovery recovery;

  /** The two sinks differ in their delivery alone. */
  public RecoveringSink(
      KafkaSink<T> atLeastOnce,
      KafkaSink<T> exactlyOnce,
      Delivery delivery,
      TransactionRecovery recovery) {
    this.atLeastOnce = atLeastOnce;
    this.exactlyOnce = exactlyOnce;
    this.delivery = delivery;
    this.recovery = recovery;
  }

  private KafkaSink<T> chosen() {
    return delivery == Delivery.EXACTLY_ONCE ? exactlyOnce : atLeastOnce;
  }

  @Override
  public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> createWriter(
      WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> restoreWriter(
      WriterInitContext context, Collection<KafkaWriterState> states) throws IOException {
    if (delivery == Delivery.AT_LEAST_ONCE) {
      try {
        recovery.abortUncheckpointed(context.getTaskInfo().getIndexOfThisSubtask(), states);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
    var writer = chosen().restoreWriter(context, states);
    closeAdminClient(writer);
    return writer;
  }

  /**
   * The connector's exactly-once writer opens an admin client to find open transactions, and never
   * uses or closes it afterwards. Every restart would leave one thread more for each sink.
   */
  private static void closeAdminClient(Object writer) {
    for (Field field : writer.getClass().getDeclaredFields()) {
      try {
        if (Admin.class.isAssignableFrom(field.getType())
            && field.trySetAccessible()
            && field.get(writer) instanceof Admin admin) {
          field.set(writer, null);
          admin.close(Duration.ZERO);
        }
      } catch (IllegalAccessException e) {
        LoggerFactory.getLogger(RecoveringSink.class)
            .warn("The writer's admin client stays open", e);
      }
    }
  }

  @Override
  @SuppressWarnings("try") // Flink's interface lets close() throw InterruptedException.
  public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
    return new Committer<>() {
      /** At least once, only a restored checkpoint ever needs it. */
      private @Nullable Committer<KafkaCommittable> transactional;

      @Override
      public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
          throws IOException, InterruptedException {
        List<CommitRequest<KafkaCommittable>> known = new ArrayList<>();
        for (CommitRequest<KafkaCommittable> request : requests) {
          // Only a transaction of this attempt comes with its producer.
          KafkaCommittable committable = request.getCommittable();
          if (committable.getProducer().isPresent() || recovery.prepareCommit(committable)) {
            known.add(request);
          } else {
            request.signalAlreadyCommitted();
          }
        }
        if (!known.isEmpty()) {
          if (transactional == null) {
            transactional = exactlyOnce.createCommitter(context);
          }
          transactional.commit(known);
        }
      }

      @Override
      public void close() throws Exception {
        if (transactional != null) {
          transactional.close();
        }
      }
    };
  }

  @Override
  public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
    chosen().addPostCommitTopology(committed);
  }

  @Override
  public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
    return chosen().getCommittableSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
    return chosen().getWriterStateSerializer();
  }

  @Override
  public LineageVertex getLineageVertex() {
    return chosen().getLineageVertex();
  }
}
