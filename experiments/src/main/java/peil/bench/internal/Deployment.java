package peil.bench.internal;

import java.io.IOException;

/** The job in processes of its own, which can be killed. */
interface Deployment {
  /** The peil command's main class, by name, as it lies above this package. */
  String PEIL = "peil.cli.Peil";

  /** Runs the job, once Kafka has its topics. */
  void submit() throws IOException;

  /** Kills a process, and after its downtime does what an operator or a supervisor would. */
  void kill(FaultsBench.Kill kill) throws IOException, InterruptedException;
}
