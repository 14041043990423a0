package peil.stream;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import peil.message.Frame;
import peil.message.Snapshot;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.internal.ElementMap;
import peil.receiver.Decoded;

/** Takes a few snapshots a second, from the streams in turn, however many frames there are. */
public final class SnapshotSampler {
  public static final int MOST_PER_SECOND = 20;

  private static final long ANY_STREAM_NANOS = 1_000_000_000 / MOST_PER_SECOND;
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

  /** A snapshot of this frame, if one is due and it has data to show, or else a PBCH. */
  public Optional<Snapshot> offer(Frame frame, Decoded decoded, long nowNanos) {
    long waited = started ? nowNanos - lastNanos : Long.MAX_VALUE;
    if (waited < ANY_STREAM_NANOS) {
      return Optional.empty();
    }
    // A new round begins when no stream that has not had its turn shows up for a while.
    if (waited >= SAME_STREAM_NANOS || served.size() >= MAX_STREAMS) {
      served.clear();
    }
    if (served.contains(frame.stream())) {
      return Optional.empty();
    }
    ElementMap elements = decoded.everywhere().elements(decoded.observed());
    int[] data = elements.sharedData();
    int[] offsets = data.length > 0 ? data : elements.layout().broadcast();
    if (offsets.length == 0) {
      return Optional.empty();
    }
    served.add(frame.stream());
    started = true;
    lastNanos = nowNanos;
    return Optional.of(
        new Snapshot(
            frame.stream(),
            frame.index(),
            frame.link().bandwidth().prb(),
            constellation(offsets, decoded.equalized()),
            channel(decoded.channel()),
            job));
  }

  private static int[] constellation(int[] offsets, ComplexVector equalized) {
    int points = Math.min(POINTS, offsets.length);
    int[] thousandths = new int[2 * points];
    for (int i = 0; i < points; i++) {
      int at = offsets[i * offsets.length / points];
      thousandths[2 * i] = Math.round(1000 * equalized.re()[at]);
      thousandths[2 * i + 1] = Math.round(1000 * equalized.im()[at]);
    }
    return thousandths;
  }

  private static int[][] channel(Grid channel) {
    int[][] db = new int[channel.rows()][COLUMNS];
    for (int symbol = 0; symbol < db.length; symbol++) {
      float[] re = channel.row(symbol).re();
      float[] im = channel.row(symbol).im();
      for (int column = 0; column < COLUMNS; column++) {
        int k = column * re.length / COLUMNS;
        db[symbol][column] =
            (int) Math.round(10 * Math.log10(re[k] * re[k] + im[k] * im[k] + 1e-6));
      }
    }
    return db;
  }
}
