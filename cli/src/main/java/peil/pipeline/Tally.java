package peil.pipeline;

import org.HdrHistogram.Histogram;
import peil.message.DecodedFrame;
import peil.message.Latency;
import peil.message.Reject;
import peil.message.WindowReport;
import peil.score.Score;

/** Counts what a job wrote, as read back from Kafka. */
final class Tally implements Results {
  private final Histogram latencyMicros = new Histogram(3);
  private long framesOut;
  private long rejected;
  private Score score = Score.NONE;
  private long firstDecodedMicros = Long.MAX_VALUE;
  private long lastDecodedMicros = Long.MIN_VALUE;

  @Override
  public synchronized void symbols(DecodedFrame frame) {
    framesOut++;
    firstDecodedMicros = Math.min(firstDecodedMicros, frame.decodedTimeMicros());
    lastDecodedMicros = Math.max(lastDecodedMicros, frame.decodedTimeMicros());
    frame.latencyMicros().ifPresent(latencyMicros::recordValue);
  }

  @Override
  public synchronized void window(WindowReport window) {
    score =
        score.plus(
            new Score(
                window.symbols(), window.symbolErrors(), window.bits(), window.bitErrors(), 0, 0));
  }

  @Override
  public synchronized void reject(Reject reject) {
    rejected++;
  }

  synchronized long accountedFor() {
    return framesOut + rejected;
  }

  synchronized Summary summary(String receiver, long framesIn) {
    boolean scored = score.symbols() > 0;
    return new Summary(
        receiver,
        framesIn,
        framesOut,
        rejected,
        score.symbols(),
        score.symbolErrors(),
        scored ? score.ser() : null,
        scored ? score.ber() : null,
        lastDecodedMicros > firstDecodedMicros
            ? (framesOut - 1) * 1e6 / (lastDecodedMicros - firstDecodedMicros)
            : 0,
        latencyMicros.getTotalCount() == 0
            ? Latency.UNKNOWN
            : new Latency(
                latencyMicros.getValueAtPercentile(50) / 1e3,
                latencyMicros.getValueAtPercentile(99) / 1e3));
  }
}
