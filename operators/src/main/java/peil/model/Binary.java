package peil.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Arrays in checkpointed state: a length, then the content. */
public final class Binary {
  private Binary() {}

  public static void writeBytes(byte @Nullable [] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes == null ? -1 : bytes.length);
    if (bytes != null) {
      out.write(bytes);
    }
  }

  public static byte @Nullable [] readBytes(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }

  public static void writeFloats(float[] values, DataOutput out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
    bytes.asFloatBuffer().put(values);
    writeBytes(bytes.array(), out);
  }

  public static float[] readFloats(DataInput in) throws IOException {
    FloatBuffer bytes = ByteBuffer.wrap(Objects.requireNonNull(readBytes(in))).asFloatBuffer();
    float[] values = new float[bytes.remaining()];
    bytes.get(values);
    return values;
  }
}
