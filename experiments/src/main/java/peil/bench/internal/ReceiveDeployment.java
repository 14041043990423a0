package peil.bench.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** {@code peil receive --state-dir}: broker, JobManager and TaskManager die together. */
final class ReceiveDeployment implements Deployment {
  private static final String NAME = "receive";

  private final JavaProcesses processes;

  ReceiveDeployment(JavaProcesses processes, int kafkaPort, List<String> jobOptions)
      throws IOException {
    this.processes = processes;
    List<String> args =
        new ArrayList<>(
            List.of(
                NAME,
                "--state-dir",
                processes.folder().resolve("state").toString(),
                "--kafka-port",
                String.valueOf(kafkaPort),
                "--ui-port",
                "0",
                "--parallelism",
                String.valueOf(FaultsBench.PARALLELISM),
                "--log",
                processes.log(NAME).toString()));
    args.addAll(jobOptions);
    processes.start(NAME, PEIL, args);
  }

  @Override
  public void submit() {
    // The command does that itself.
  }

  @Override
  public void kill(FaultsBench.Kill kill) throws IOException, InterruptedException {
    processes.killAndRestart(NAME, kill.down());
  }
}
