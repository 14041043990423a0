package peil.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import peil.embedded.internal.Loopback;
import peil.rest.internal.SameOriginFilter;

/** A Flink MiniCluster with its web UI, which takes no jar, and no request from another site. */
public final class EmbeddedFlink implements Closeable {
  private static final String USUAL_UI_PORTS = "8081-8181";

  private final MiniCluster cluster;

  /**
   * Starts a cluster that keeps all its files in a folder.
   *
   * @param uiPort 0 for any free port; empty for the first free one from 8081
   */
  public EmbeddedFlink(Path folder, int slots, OptionalInt uiPort) throws IOException {

    Configuration settings =
        new Configuration()
            .set(RestOptions.ADDRESS, Loopback.HOST)
            .set(RestOptions.BIND_ADDRESS, Loopback.HOST)
            .set(
                RestOptions.BIND_PORT,
                uiPort.isPresent() ? String.valueOf(uiPort.getAsInt()) : USUAL_UI_PORTS)
            .set(JobManagerOptions.ADDRESS, Loopback.HOST)
            .set(JobManagerOptions.BIND_HOST, Loopback.HOST)
            .set(TaskManagerOptions.HOST, Loopback.HOST)
            .set(TaskManagerOptions.BIND_HOST, Loopback.HOST)
            .set(WebOptions.SUBMIT_ENABLE, false)
            // The port is not known yet. No page has this origin, and the UI's own need no CORS.
            .set(WebOptions.ACCESS_CONTROL_ALLOW_ORIGIN, "http://peil.invalid")
            .set(SameOriginFilter.ALLOWED_HOSTS, Loopback.HOST + ",localhost,[::1]")
            .set(WebOptions.TMP_DIR, folder.toString())
            .set(CoreOptions.TMP_DIRS, folder.toString())
            .set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ZERO)
            .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(1));
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(slots)
                .build());
    try {
      cluster.start();
    } catch (Exception e) {
      close();
      throw new IOException("the embedded Flink cluster did not start: " + e.getMessage(), e);
    }
  }

  /** Fails at once if the web UI could not have this port. */
  public static void checkUiPort(int port) throws IOException {
    Loopback.free("Flink's web UI (--ui-port)", port);
  }

  public URI webUi() {
    return cluster.getRestAddress().join();
  }

  /** Defines a job and submits it. */
  public RunningJob submit(
      Configuration jobSettings,
      Snapshots snapshots,
      Consumer<StreamExecutionEnvironment> definition) {
    Configuration settings = new Configuration(jobSettings);
    settings.addAll(snapshots.settings());
    StreamExecutionEnvironment env =
        new StreamExecutionEnvironment(
            settings
                // A passing fault is survived; one that keeps coming back is reported.
                .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, 5)
                .set(
                    RestartStrategyOptions
                        .RESTART_STRATEGY_EXPONENTIAL_DELAY_RESET_BACKOFF_THRESHOLD,
                    Duration.ofMinutes(1)));
    definition.accept(env);
    JobID id = cluster.submitJob(env.getStreamGraph().getJobGraph()).join().getJobID();
    return new RunningJob(cluster, id, snapshots);
  }

  @Override
  public void close() throws IOException {
    try {
      cluster.close();
    } catch (Exception e) {
      throw new IOException("the embedded Flink cluster did not stop", e);
    }
  }
}
