package peil.job;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import peil.model.Binary;

/** A record for the models topic: an encoded {@link StreamModel}, or null when a stream expires. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ModelUpdate(String stream, byte @Nullable [] value) {
  void write(DataOutput out) throws IOException {
    out.writeUTF(stream);
    Binary.writeBytes(value, out);
  }

  static ModelUpdate read(DataInput in) throws IOException {
    return new ModelUpdate(in.readUTF(), Binary.readBytes(in));
  }
}
