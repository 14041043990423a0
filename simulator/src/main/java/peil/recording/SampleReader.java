package peil.recording;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import peil.ofdm.ComplexVector;
import peil.sampling.SampleSource;

/** Reads a recording's samples from first to last, and its checksum on the way. */
public final class SampleReader implements SampleSource, Closeable {
  private static final int BLOCK_BYTES = 1 << 16;

  private final InputStream in;
  private final DataLayout layout;
  private final Datatype datatype;
  private final int channel;
  private final MessageDigest digest = sha512();
  private final byte[] block = new byte[BLOCK_BYTES];

  /** Of the file, trailing bytes included. */
  private long bytesLeft;

  private long samplesRead;
  private long headerDoneAt = -1;
  private @Nullable Boolean checksumHolds;

  SampleReader(InputStream in, long length, DataLayout layout, Datatype datatype, int channel) {
    this.in = in;
    this.layout = layout;
    this.datatype = datatype;
    this.channel = channel;
    bytesLeft = length < 0 ? Long.MAX_VALUE : length;
  }

  static MessageDigest sha512() {
    try {
      return MessageDigest.getInstance("SHA-512");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-512", e);
    }
  }

  @Override
  public int read(ComplexVector samples) throws IOException {
    int stride = layout.channels() * datatype.bytesPerSample();
    int filled = 0;
    while (filled < samples.length()) {
      if (headerDoneAt < samplesRead) {
        skip(layout.headers().getOrDefault(samplesRead, 0L));
        headerDoneAt = samplesRead;
      }
      long untilHeader =
          Objects.requireNonNullElse(layout.headers().higherKey(samplesRead), Long.MAX_VALUE)
              - samplesRead;
      long wanted =
          Math.min(
              Math.min(untilHeader, samples.length() - filled),
              Math.min(BLOCK_BYTES, Math.max(0, bytesLeft - layout.trailingBytes())) / stride);
      int count = take((int) wanted * stride) / stride;
      if (count == 0) {
        finish();
        break;
      }
      datatype.decode(block, channel, layout.channels(), samples, filled, count);
      filled += count;
      samplesRead += count;
    }
    return filled;
  }

  private int take(int bytes) throws IOException {
    int count = in.readNBytes(block, 0, (int) Math.min(bytes, bytesLeft));
    bytesLeft -= count;
    if (layout.sha512() != null) {
      digest.update(block, 0, count);
    }
    return count;
  }

  private void skip(long bytes) throws IOException {
    for (long left = bytes, count = 1; left > 0 && count > 0; left -= count) {
      count = take((int) Math.min(left, BLOCK_BYTES));
    }
  }

  private void finish() throws IOException {
    if (checksumHolds == null && layout.sha512() != null) {
      skip(bytesLeft);
      checksumHolds = HexFormat.of().formatHex(digest.digest()).equals(layout.sha512());
    }
  }

  /** Whether the end was reached, and the data differ from what the metadata's checksum says. */
  public boolean checksumFails() {
    return checksumHolds != null && !checksumHolds;
  }

  public long samplesRead() {
    return samplesRead;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
