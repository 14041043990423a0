package peil.job.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;
import peil.message.BadRecordException;
import peil.message.Json;
import peil.model.Binary;

/** How one type is written between operators and in state. Every type here has one: no Kryo. */
public final class Codec<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Stored in savepoints; it never changes. */
  public final String name;

  final Class<T> type;
  private final Writer<T> writer;

  @SuppressWarnings("serial") // List.copyOf gives a serialisable list.
  private final List<Reader<T>> readers;

  interface Writer<T> extends Serializable {
    void write(T value, DataOutput out) throws IOException;
  }

  interface Reader<T> extends Serializable {
    T read(DataInput in) throws IOException, BadRecordException;
  }

  interface Encoder<T> extends Serializable {
    byte[] encode(T value);
  }

  interface Decoder<T> extends Serializable {
    T decode(byte @Nullable [] bytes) throws BadRecordException;
  }

  /** Takes a reader for every version so far, from version 1; the writer writes the last. */
  Codec(String name, Class<T> type, Writer<T> writer, List<Reader<T>> readers) {
    this.name = name;
    this.type = type;
    this.writer = writer;
    this.readers = List.copyOf(readers);
  }

  /** For a type that is written as on its Kafka topic, where it carries its own version. */
  static <T> Codec<T> message(String name, Class<T> type, Encoder<T> encoder, Decoder<T> decoder) {
    return new Codec<>(
        name,
        type,
        (value, out) -> Binary.writeBytes(encoder.encode(value), out),
        List.of(in -> decoder.decode(Binary.readBytes(in))));
  }

  static <T extends Record> Codec<T> json(String name, Class<T> type) {
    return message(
        name,
        type,
        value -> Json.write(name, value).getBytes(UTF_8),
        bytes -> Json.read(bytes, name, type).orElseThrow());
  }

  public int version() {
    return readers.size();
  }

  void write(T value, DataOutput out) throws IOException {
    writer.write(value, out);
  }

  T read(int writtenVersion, DataInput in) throws IOException {
    try {
      return readers.get(writtenVersion - 1).read(in);
    } catch (BadRecordException e) {
      throw new IOException(e);
    }
  }

  public TypeInformation<T> typeInfo() {
    return new CodecTypeInfo<>(this);
  }
}
