package peil.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import peil.job.JobSettings;
import peil.message.Frame;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.pipeline.ModelDesk;

/**
 * The resident memory of broker, job and producer together, over a long run and under overload.
 *
 * @param firstMb the median over the first tenth of the frames, after a warm-up of a fifth as many
 * @param lastMb the median over the last tenth
 * @param firstHeapMb with {@code lastHeapMb}, the live objects before and after, since a heap that
 *     is resident from the start would hide a leak in it
 * @param overload how many times faster the producer sent than a slowed job could take
 * @param overloadedMb the most while it did
 */
public record MemoryBench(
    long frames,
    long modelSwaps,
    double firstMb,
    double lastMb,
    double growth,
    double firstHeapMb,
    double lastHeapMb,
    double overload,
    double overloadedMb) {
  public static final String TYPE = "memory";
  private static final long PID = ProcessHandle.current().pid();

  /** For a learned receiver, whose model is pushed anew at even steps. */
  public static MemoryBench run(
      Rig rig, JobSettings job, Bandwidth bandwidth, long frames, int swaps, Duration overloadTime)
      throws IOException, InterruptedException {
    List<Frame> made = LoadGenerator.frames(bandwidth);
    LoadGenerator load = rig.receiver(made, job);
    Model model = job.decoder().startingModel().orElseThrow();
    double[] resident = new double[swaps];
    long firstVersion = 0;
    double firstHeapMb = 0;
    try (ModelDesk desk = new ModelDesk(load.client, load.topics)) {
      for (int step = -swaps / 5; step < swaps; step++) {
        if (step == 0) {
          firstVersion = load.modelVersion();
          firstHeapMb = liveHeapMb();
        }
        float[] weights = model.weights();
        weights[0] += 1e-6f * step;
        desk.request(LoadGenerator.stream(0), model.with(weights), false);
        long until = load.returned() + frames / swaps;
        load.saturate(1, () -> load.returned() < until);
        resident[Math.max(0, step)] = ResidentMemory.nowMb(PID);
      }
    }
    double lastHeapMb = liveHeapMb();
    int tenth = Math.max(1, swaps / 10);
    double first = StatUtils.percentile(resident, 0, tenth, 50);
    double last = StatUtils.percentile(resident, swaps - tenth, tenth, 50);

    // Soft output makes the job slow enough for a producer on the same cores to outrun it tenfold.
    LoadGenerator slow = rig.receiver(made, job.withSoftOutput());
    slow.saturate(1, overloadTime.dividedBy(10));
    double slowRate = slow.saturate(1, overloadTime.dividedBy(10));
    long returned = slow.returned();
    long sent = 0;
    double most = 0;
    for (int step = 0; step < 20; step++) {
      sent += slow.offer(12 * slowRate, overloadTime.dividedBy(40));
      most = Math.max(most, ResidentMemory.nowMb(PID));
    }
    return new MemoryBench(
        frames,
        load.modelVersion() - firstVersion,
        first,
        last,
        last / first - 1,
        firstHeapMb,
        lastHeapMb,
        (double) sent / Math.max(1, slow.returned() - returned),
        most);
  }

  private static double liveHeapMb() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }
}
