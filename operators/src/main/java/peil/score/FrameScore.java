package peil.score;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.message.Place;

/**
 * What a window needs to know about one decoded frame.
 *
 * @param place where the frame lies in Kafka, if it came from there
 * @param receivers the job's own receiver, then those that run for comparison
 */
public record FrameScore(
    String stream,
    long index,
    boolean last,
    @Nullable Place place,
    long latencyMicros,
    List<Totals> receivers) {
  public static final long NO_LATENCY = -1;

  public void write(DataOutput out) throws IOException {
    out.writeUTF(stream);
    out.writeLong(index);
    out.writeBoolean(last);
    writePlace(place, out);
    out.writeLong(latencyMicros);
    Totals.write(receivers, out);
  }

  public static FrameScore read(DataInput in) throws IOException {
    return new FrameScore(
        in.readUTF(),
        in.readLong(),
        in.readBoolean(),
        readPlace(in),
        in.readLong(),
        Totals.read(in));
  }

  static void writePlace(@Nullable Place place, DataOutput out) throws IOException {
    out.writeBoolean(place != null);
    if (place != null) {
      out.writeInt(place.partition());
      out.writeLong(place.offset());
    }
  }

  static @Nullable Place readPlace(DataInput in) throws IOException {
    return in.readBoolean() ? new Place(in.readInt(), in.readLong()) : null;
  }
}
