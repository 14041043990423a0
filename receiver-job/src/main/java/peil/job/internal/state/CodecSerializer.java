package peil.job.internal.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;
import peil.job.CodecSnapshot;

/** A Flink serialiser that reads one version of a {@link Codec} and writes the newest. */
public final class CodecSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1L;

  private final Codec<T> codec;
  private final int version;

  public CodecSerializer(Codec<T> codec, int version) {
    this.codec = codec;
    this.version = version;
  }

  @Override
  public void serialize(T value, DataOutputView out) throws IOException {
    codec.write(value, out);
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    return codec.read(version, in);
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  /** The records among the job's types are never changed once they are made. */
  @Override
  public boolean isImmutableType() {
    return codec.type.isRecord();
  }

  @Override
  public T copy(T value) {
    if (isImmutableType()) {
      return value;
    }
    try {
      DataOutputSerializer out = new DataOutputSerializer(1024);
      codec.write(value, out);
      return codec.read(codec.version(), new DataInputDeserializer(out.wrapAsByteBuffer()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public T copy(T value, T reuse) {
    return copy(value);
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new CodecSnapshot<>(codec, version);
  }

  @Override
  public @Nullable T createInstance() {
    return null;
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return this;
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CodecSerializer<?> that
        && codec.name.equals(that.codec.name)
        && version == that.version;
  }

  @Override
  public int hashCode() {
    return Objects.hash(codec.name, version);
  }
}
