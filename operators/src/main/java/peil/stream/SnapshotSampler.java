package peil.stream;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import peil.message.Frame;
import peil.message.Snapshot;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Layout;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.receiver.Decoded;

/** Takes a few snapshots a second, from the streams in turn, however many frames there are. */
public final class SnapshotSampler {
  private static final long ANY_STREAM_NANOS = 50_000_000;
  private static final long SAME_STREAM_NANOS = 250_000_000;
  private static final int MAX_STREAMS = 1000;
  private static final int POINTS = 480;
  private static final int COLUMNS = 72;

  private final String job;
  private final Set<String> served = new HashSet<>();
  private long lastNanos;
  private boolean started;

  public SnapshotSampler(String job) {
    this.job = job;
  }

  /** A snapshot of this frame, if one is due. A real cell is shown by its PBCH alone. */
  public Optional<Snapshot> offer(Frame frame, Decoded decoded, long nowNanos) {
    long waited = started ? nowNanos - lastNanos : Long.MAX_VALUE;
    if (waited < ANY_STREAM_NANOS
        || (frame.link().load() == Load.UNKNOWN && !frame.link().broadcasts())) {
      return Optional.empty();
    }
    // A new round begins when no stream that has not had its turn shows up for a while.
    if (waited >= SAME_STREAM_NANOS || served.size() >= MAX_STREAMS) {
      served.clear();
    }
    if (!served.add(frame.stream())) {
      return Optional.empty();
    }
    started = true;
    lastNanos = nowNanos;
    return Optional.of(
        new Snapshot(
            frame.stream(),
            frame.index(),
            frame.link().bandwidth().prb(),
            constellation(frame.link(), decoded.equalized()),
            channel(decoded.channel()),
            job));
  }

  private static int[] constellation(Link link, ComplexVector equalized) {
    int[] offsets =
        link.load() == Load.UNKNOWN ? Layout.of(link).broadcast() : Layout.of(link).data();
    int points = Math.min(POINTS, offsets.length);
    return IntStream.range(0, 2 * points)
        .map(
            i ->
                Math.round(
                    1000
                        * (i % 2 == 0 ? equalized.re() : equalized.im())
                            [offsets[i / 2 * offsets.length / points]]))
        .toArray();
  }

  private static int[][] channel(Grid channel) {
    return IntStream.range(0, channel.rows())
        .mapToObj(channel::row)
        .map(
            row ->
                IntStream.range(0, COLUMNS)
                    .map(column -> column * row.length() / COLUMNS)
                    .map(
                        k ->
                            (int)
                                Math.round(
                                    10
                                        * Math.log10(
                                            row.re()[k] * row.re()[k]
                                                + row.im()[k] * row.im()[k]
                                                + 1e-6)))
                    .toArray())
        .toArray(int[][]::new);
  }
}
