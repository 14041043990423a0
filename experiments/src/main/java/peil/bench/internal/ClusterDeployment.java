package peil.bench.internal;

import java.io.IOException;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import peil.embedded.internal.Loopback;
import peil.job.KafkaEndpoints;
import peil.job.ReceiverJob;
import peil.kafka.ClientSettings;
import peil.message.Topics;
import peil.options.Converters;
import peil.options.JobOptions;
import picocli.CommandLine;

/**
 * A broker, a JobManager and TaskManagers. There is no high availability, so after the JobManager's
 * death the job is submitted again from its newest checkpoint.
 */
final class ClusterDeployment implements Deployment {
  private static final String BROKER = "broker";

  private final JavaProcesses processes;
  private final StandaloneFlink flink;
  private final ClientSettings kafka;
  private final JobOptions job = new JobOptions();

  ClusterDeployment(JavaProcesses processes, int kafkaPort, List<String> jobOptions)
      throws IOException {
    this.processes = processes;
    kafka = ClientSettings.of(Loopback.HOST + ":" + kafkaPort);
    Converters.register(new CommandLine(job)).parseArgs(jobOptions.toArray(String[]::new));
    processes.start(
        BROKER,
        PEIL,
        List.of(
            BROKER,
            "--state-dir",
            processes.folder().resolve("state").toString(),
            "--kafka-port",
            String.valueOf(kafkaPort),
            "--log",
            processes.log(BROKER).toString()));
    flink = new StandaloneFlink(processes, FaultsBench.PARALLELISM);
  }

  @Override
  public void submit() throws IOException {
    Configuration settings = flink.configuration();
    settings.addAll(ReceiverJob.configuration(job.checkpointInterval()));
    settings
        .set(DeploymentOptions.TARGET, "remote")
        .set(CoreOptions.DEFAULT_PARALLELISM, FaultsBench.PARALLELISM);
    flink
        .newestCheckpoint()
        .ifPresent(folder -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, "file://" + folder));
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(settings);
    String group = "peil-receiver";
    ReceiverJob.define(
        env,
        job.settings(group),
        KafkaEndpoints.resuming(kafka, Topics.DEFAULT, job.delivery(), group));
    try {
      env.executeAsync();
    } catch (Exception e) {
      throw new IOException("the cluster did not take the job: " + e.getMessage(), e);
    }
  }

  @Override
  public void kill(FaultsBench.Kill kill) throws IOException, InterruptedException {
    switch (kill.victim()) {
      case TASKMANAGER ->
          processes.killAndRestart(StandaloneFlink.taskManager(kill.taskManager()), kill.down());
      case BROKER -> processes.killAndRestart(BROKER, kill.down());
      case JOBMANAGER -> {
        processes.killAndRestart(StandaloneFlink.JOB_MANAGER, kill.down());
        submit();
      }
      case RECEIVE -> throw new IllegalArgumentException("a cluster has no such process");
    }
  }
}
