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
    out.writeDouble(frame.misfit());
    Binary.writeBytes(frame.samples(), out);
  }

  public static StreamEvidence read(DataInput in) throws IOException {
    StreamEvidence first = readVersion1(in);
    Evidence frame = first.frame;
    return new StreamEvidence(
        first.stream,
        new Evidence(
            frame.index(),
            frame.last(),
            frame.residual(),
            frame.noise(),
            frame.power(),
            frame.agreement(),
            frame.example(),
            in.readDouble(),
            Binary.readBytes(in)));
  }

  public static StreamEvidence readVersion1(DataInput in) throws IOException {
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
