package peil.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.channel.Air;
import peil.channel.Seeds;
import peil.equalizer.ChannelStatistics;
import peil.model.Model;
import peil.tensor.Device;

/**
 * Measures receivers on the same frames. Frame n depends on the seed and on n alone, so a result
 * does not change with the other receivers, the other points or the number of cores.
 */
public final class Evaluator implements AutoCloseable {
  private static final int CHUNK_FRAMES = 25;
  private static final int MAX_THREADS = 8;

  private final List<Contender> receivers;
  private final List<ReceiverBank> banks;
  private final long seed;
  private final String purpose;

  /**
   * Evaluates these receivers; {@code model} replaces the shipped one of the receiver it is for.
   */
  public Evaluator(List<Contender> receivers, @Nullable Model model, long seed, Device device) {
    this(receivers, model, seed, "evaluate", device);
  }

  Evaluator(
      List<Contender> receivers, @Nullable Model model, long seed, String purpose, Device device) {
    this.receivers = List.copyOf(receivers);
    this.seed = seed;
    this.purpose = purpose;
    banks =
        Stream.generate(() -> new ReceiverBank(this.receivers, model, device))
            .limit(Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()))
            .toList();
  }

  /** One point for each receiver, in their order. */
  public List<Point> evaluate(Ensemble ensemble, int frames) {
    return evaluate(ensemble, frames, () -> {});
  }

  /** The same, calling {@code progress} after each frame, from several threads. */
  public List<Point> evaluate(Ensemble ensemble, int frames, Runnable progress) {
    ChannelStatistics statistics =
        ChannelStatistics.of(
            ensemble.bandwidth(),
            ensemble.taps(),
            ensemble.profile().timeCorrelation(ensemble.speedKmh()));
    PointTotals[][] chunks =
        new PointTotals[(frames + CHUNK_FRAMES - 1) / CHUNK_FRAMES][receivers.size()];
    AtomicInteger next = new AtomicInteger();
    banks.parallelStream()
        .forEach(
            bank -> {
              Air air = new Air(ensemble.bandwidth(), Seeds.random(seed, purpose));
              for (int chunk = next.getAndIncrement();
                  chunk < chunks.length;
                  chunk = next.getAndIncrement()) {
                Arrays.fill(chunks[chunk], PointTotals.NONE);
                for (int n = chunk * CHUNK_FRAMES;
                    n < Math.min(frames, (chunk + 1) * CHUNK_FRAMES);
                    n++) {
                  bank.score(
                      ensemble.draw(air, Seeds.random(seed, purpose + "/" + n)),
                      statistics,
                      chunks[chunk]);
                  progress.run();
                }
              }
            });
    return IntStream.range(0, receivers.size())
        .mapToObj(
            i ->
                Arrays.stream(chunks)
                    .map(chunk -> chunk[i])
                    .reduce(PointTotals.NONE, PointTotals::plus)
                    .point(receivers.get(i), ensemble))
        .toList();
  }

  @Override
  public void close() {
    banks.forEach(ReceiverBank::close);
  }
}
