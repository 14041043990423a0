package peil.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import peil.message.BadRecordException;
import peil.message.Json;

/** A type that is written as it is on its Kafka topic, where it carries its own version. */
final class MessageCodec<T> extends Codec<T> {
  private static final long serialVersionUID = 1L;

  private final Encoder<T> encoder;
  private final Decoder<T> decoder;

  interface Encoder<T> extends Serializable {
    byte[] encode(T value);
  }

  interface Decoder<T> extends Serializable {
    T decode(byte @Nullable [] bytes) throws BadRecordException;
  }

  MessageCodec(String name, Class<T> type, Encoder<T> encoder, Decoder<T> decoder) {
    super(name, 1, type);
    this.encoder = encoder;
    this.decoder = decoder;
  }

  static <T extends Record> MessageCodec<T> json(String name, Class<T> type) {
    return new MessageCodec<>(
        name,
        type,
        value -> Json.write(name, value).getBytes(UTF_8),
        bytes -> Json.read(bytes, name, type).orElseThrow());
  }

  byte[] encode(T value) {
    return encoder.encode(value);
  }

  @Override
  void write(T value, DataOutput out) throws IOException {
    writeBytes(encode(value), out);
  }

  @Override
  T read(int writtenVersion, DataInput in) throws IOException {
    try {
      return decoder.decode(readBytes(in));
    } catch (BadRecordException e) {
      throw new IOException(e);
    }
  }
}
