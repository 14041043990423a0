package peil.job;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import peil.job.internal.state.Codec;
import peil.job.internal.state.CodecSerializer;
import peil.job.internal.state.Codecs;

/**
 * What a savepoint records about a serialiser: the codec's name and version. It is public because
 * Flink instantiates it by its class name, which therefore never changes.
 */
public final class CodecSnapshot<T> implements TypeSerializerSnapshot<T> {
  private Codec<T> codec;
  private int version;

  /** For Flink, which then calls {@link #readSnapshot}. */
  @SuppressWarnings("NullAway.Init")
  public CodecSnapshot() {}

  /** For the serialisers, which lie in an internal package. */
  public CodecSnapshot(Codec<T> codec, int version) {
    this.codec = codec;
    this.version = version;
  }

  @Override
  public int getCurrentVersion() {
    return 1;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    out.writeUTF(codec.name);
    out.writeInt(version);
  }

  @Override
  @SuppressWarnings("unchecked") // The name was written by a codec of this type.
  public void readSnapshot(int snapshotVersion, DataInputView in, ClassLoader loader)
      throws IOException {
    String name = in.readUTF();
    version = in.readInt();
    codec =
        (Codec<T>)
            Codecs.named(name)
                .filter(known -> version <= known.version())
                .orElseThrow(
                    () ->
                        new IOException(
                            "version "
                                + version
                                + " of the state '"
                                + name
                                + "' comes from a later release of peil"));
  }

  @Override
  public TypeSerializer<T> restoreSerializer() {
    return new CodecSerializer<>(codec, version);
  }

  @Override
  public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
      TypeSerializerSnapshot<T> old) {
    if (!(old instanceof CodecSnapshot<T> that) || !that.codec.name.equals(codec.name)) {
      return TypeSerializerSchemaCompatibility.incompatible();
    }
    return that.version == version
        ? TypeSerializerSchemaCompatibility.compatibleAsIs()
        : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
  }
}
