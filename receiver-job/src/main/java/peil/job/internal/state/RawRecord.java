package peil.job.internal.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import peil.message.BadRecordException;
import peil.message.Place;
import peil.message.Reject;
import peil.model.Binary;

/** A record as Kafka holds it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record RawRecord(String topic, Place place, byte @Nullable [] value) {
  public Reject reject(BadRecordException cause, String job) {
    return new Reject(
        cause.reason(),
        topic,
        place.partition(),
        place.offset(),
        cause.stream(),
        cause.index(),
        job);
  }

  public void write(DataOutput out) throws IOException {
    out.writeUTF(topic);
    out.writeInt(place.partition());
    out.writeLong(place.offset());
    Binary.writeBytes(value, out);
  }

  public static RawRecord read(DataInput in) throws IOException {
    return new RawRecord(
        in.readUTF(), new Place(in.readInt(), in.readLong()), Binary.readBytes(in));
  }
}
