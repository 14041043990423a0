package peil.job.internal.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.message.BadRecordException;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Place;

/** A frame, and where it lies in the frames topic. */
public record PlacedFrame(Frame frame, Place place) {
  public void write(DataOutput out) throws IOException {
    new RawRecord("", place, FrameCodec.encode(frame)).write(out);
  }

  public static PlacedFrame read(DataInput in) throws IOException, BadRecordException {
    RawRecord record = RawRecord.read(in);
    return new PlacedFrame(FrameCodec.decode(record.value()), record.place());
  }
}
