package peil.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.HdrHistogram.Histogram;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationSettings;
import peil.job.JobSettings;
import peil.job.PassthroughJob;
import peil.message.Frame;
import peil.ofdm.Bandwidth;
import peil.pipeline.Percentiles;

/**
 * The receiver beside a passthrough job. The jobs take the load in turns, in several rounds, so
 * that each meets the same state of the machine.
 */
public final class PipelineBench {
  private static final int ROUNDS = 4;

  private PipelineBench() {}

  /** One row of the result. */
  private static final class Row {
    final LoadGenerator load;
    final @Nullable JobSettings job;
    final int streams;
    final double[] rates = new double[ROUNDS];
    final Histogram latencyMicros = new Histogram(3);

    Row(LoadGenerator load, @Nullable JobSettings job, int streams) {
      this.load = load;
      this.job = job;
      this.streams = streams;
    }

    double rate() {
      return StatUtils.percentile(rates, 50);
    }
  }

  /**
   * Measures the passthrough, the job, the job with many streams, and the job as it fine-tunes.
   *
   * @param time for each figure of each row
   * @param latencyRate empty for half of real time, or of what the job can take if that is less
   */
  public static List<PipelineResult> run(
      Rig rig,
      JobSettings job,
      Bandwidth bandwidth,
      int manyStreams,
      Duration time,
      OptionalDouble latencyRate)
      throws IOException, InterruptedException {
    List<Frame> frames = LoadGenerator.frames(bandwidth);
    Row passthrough = new Row(rig.passthrough(frames), null, 1);
    Row receiver = new Row(rig.receiver(frames, job), job, 1);
    List<Row> rows = new ArrayList<>(List.of(passthrough, receiver));
    if (manyStreams > 1) {
      rows.add(new Row(receiver.load, job, manyStreams));
    }
    if (job.decoder().own().learned()
        && job.adaptation().mode() != AdaptationSettings.Mode.ALWAYS) {
      JobSettings tuning = job.with(job.adaptation().with(AdaptationSettings.Mode.ALWAYS));
      rows.add(new Row(rig.receiver(frames, tuning), tuning, 1));
    }

    Duration turn = time.dividedBy(ROUNDS);
    for (int round = -ROUNDS; round < ROUNDS; round++) {
      for (Row row : rows) {
        // The first rounds warm up, and their figures are overwritten.
        row.rates[Math.floorMod(round, ROUNDS)] = row.load.saturate(row.streams, turn);
        settle(row);
      }
    }
    // Overload fills the old generation, and its collection would fall into one row's latency.
    System.gc();
    double load = latencyRate.orElse(Math.min(receiver.rate(), 1 / Bandwidth.FRAME_SECONDS) / 2);
    for (int round = -1; round < ROUNDS; round++) {
      for (Row row : rows) {
        if (row.streams == 1) {
          Histogram taken = row.load.pace(load, turn);
          row.latencyMicros.add(round < 0 ? new Histogram(3) : taken);
          settle(row);
        }
      }
    }
    return rows.stream().map(row -> result(row, passthrough.rate(), load)).toList();
  }

  /** Lets a last lesson end, so that the next job does not share the processor with it. */
  private static void settle(Row row) throws InterruptedException {
    if (row.job != null && row.job.adaptation().mode() == AdaptationSettings.Mode.ALWAYS) {
      Thread.sleep(600);
    }
  }

  private static PipelineResult result(Row row, double passthroughRate, double load) {
    JobSettings job = row.job;
    return new PipelineResult(
        job == null ? PassthroughJob.NAME : job.decoder().own().label(),
        job == null ? 0 : job.decoder().refine(),
        job == null ? null : job.adaptation().mode().name().toLowerCase(Locale.ROOT),
        row.streams,
        row.rate(),
        row.rate() / passthroughRate,
        row.streams == 1 ? load : null,
        Percentiles.of(row.latencyMicros));
  }
}
