package peil.job.internal.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.adaptation.Evidence;
import peil.model.Binary;

/** A frame's evidence, on its way to its stream's trainer. */
public record StreamEvidence(String stream, Evidence frame) {
  public void write(DataOutput out) throws IOException {
    out.writeUTF(stream);
    out.writeLong(frame.index());
    out.writeBoolean(frame.last());
    out.writeDouble(frame.residual());
    out.writeDouble(frame.noise());
    out.writeDouble(frame.power());
    out.writeDouble(frame.agreement());
    Binary.writeBytes(frame.example(), out);
  }

  public static StreamEvidence read(DataInput in) throws IOException {
    return new StreamEvidence(
        in.readUTF(),
        new Evidence(
            in.readLong(),
            in.readBoolean(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            Binary.readBytes(in)));
  }
}
