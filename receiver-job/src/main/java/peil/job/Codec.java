package peil.job;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/** How one type is written between operators and in state. Every type here has one: no Kryo. */
abstract class Codec<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Stored in savepoints; it never changes. */
  final String name;

  /** The version that {@link #write} writes. {@link #read} takes it and all before it. */
  final int version;

  final Class<T> type;

  Codec(String name, int version, Class<T> type) {
    this.name = name;
    this.version = version;
    this.type = type;
  }

  abstract void write(T value, DataOutput out) throws IOException;

  abstract T read(int writtenVersion, DataInput in) throws IOException;

  final TypeInformation<T> typeInfo() {
    return new CodecTypeInfo<>(this);
  }

  static void writeBytes(byte @Nullable [] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes == null ? -1 : bytes.length);
    if (bytes != null) {
      out.write(bytes);
    }
  }

  static byte @Nullable [] readBytes(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
