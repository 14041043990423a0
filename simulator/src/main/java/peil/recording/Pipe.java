package peil.recording;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read only once. What is peeked at is kept until then. */
final class Pipe implements ByteSource {
  private final ByteSource source;
  private final ByteArrayOutputStream head = new ByteArrayOutputStream();
  private @Nullable InputStream rest;

  Pipe(ByteSource source) {
    this.source = source;
  }

  private InputStream rest() throws IOException {
    if (rest == null) {
      rest = source.open();
    }
    return rest;
  }

  @Override
  public InputStream open() throws IOException {
    return new SequenceInputStream(new ByteArrayInputStream(head.toByteArray()), rest());
  }

  @Override
  public boolean once() {
    return true;
  }

  @Override
  public byte[] peek(long offset, int count) throws IOException {
    head.write(rest().readNBytes(Math.max(0, Math.toIntExact(offset + count - head.size()))));
    byte[] all = head.toByteArray();
    return Arrays.copyOfRange(
        all, (int) Math.min(offset, all.length), (int) Math.min(offset + count, all.length));
  }
}
