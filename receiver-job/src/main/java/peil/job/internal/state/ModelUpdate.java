package peil.job.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import peil.model.Binary;
import peil.model.StreamModel;
import peil.model.internal.ModelKey;

/**
 * A record for the models topic.
 *
 * @param key the text of a {@link ModelKey}
 * @param value an encoded {@link StreamModel}, or null when a stream expires
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ModelUpdate(String key, byte @Nullable [] value) {
  public static ModelUpdate of(StreamModel model) {
    return new ModelUpdate(new ModelKey(model.stream(), model.lineage()).text(), model.encode());
  }

  public static ModelUpdate tombstone(ModelKey key) {
    return new ModelUpdate(key.text(), null);
  }

  public String stream() {
    return ModelKey.parse(key.getBytes(UTF_8)).stream();
  }

  public void write(DataOutput out) throws IOException {
    out.writeUTF(key);
    Binary.writeBytes(value, out);
  }

  public static ModelUpdate read(DataInput in) throws IOException {
    return new ModelUpdate(in.readUTF(), Binary.readBytes(in));
  }
}
