package peil.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import peil.message.Topics;
import peil.receiver.ReceiverKind;

class TopologyTest {
  @Test
  void samplesNeverLeaveTheTaskThatReadThem() {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(ReceiverJob.configuration());
    env.setParallelism(2);
    ReceiverJob.define(
        env,
        new JobSettings("job", ReceiverKind.LS, null, 100, Duration.ofSeconds(1)),
        KafkaEndpoints.resuming(
            Map.of("bootstrap.servers", "127.0.0.1:1"), Topics.DEFAULT, "group"));
    // With generic types and generated uids both off, this fails on Kryo or on a missing uid.
    JobGraph graph = env.getStreamGraph().getJobGraph();

    List<JobVertex> tasks = graph.getVerticesSortedTopologicallyFromSources();
    assertThat(tasks).hasSize(2);
    assertThat(tasks.get(0).getName())
        .contains("Source: frames", "parse", "receive", "symbols", "rejects");
    assertThat(tasks.get(1).getName()).contains("windows", "metrics");
    assertThat(graph.isCheckpointingEnabled()).isTrue();
  }
}
