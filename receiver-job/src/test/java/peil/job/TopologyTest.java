package peil.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import peil.job.internal.function.TestSettings;
import peil.kafka.ClientSettings;
import peil.message.Topics;

class TopologyTest {
  @Test
  void samplesNeverLeaveTheTaskThatReadThem() {
    StreamExecutionEnvironment env =
        new StreamExecutionEnvironment(ReceiverJob.configuration(Duration.ofSeconds(5)));
    env.setParallelism(2);
    ReceiverJob.define(
        env,
        TestSettings.LS,
        KafkaEndpoints.resuming(
            ClientSettings.of("127.0.0.1:1"), Topics.DEFAULT, Delivery.AT_LEAST_ONCE, "group"));
    // With generic types and generated uids both off, this fails on Kryo or on a missing uid.
    JobGraph graph = env.getStreamGraph().getJobGraph();

    List<JobVertex> tasks = graph.getVerticesSortedTopologicallyFromSources();
    assertThat(tasks)
        .extracting(JobVertex::getName)
        .satisfiesExactlyInAnyOrder(
            name ->
                assertThat(name)
                    .contains("Source: frames", "parse", "receive", "symbols", "rejects"),
            name -> assertThat(name).contains("Source: requests"),
            name -> assertThat(name).contains("windows", "metrics"),
            name -> assertThat(name).contains("fine-tune", "models"));
    assertThat(graph.isCheckpointingEnabled()).isTrue();
  }
}
