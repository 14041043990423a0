package peil.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;

/**
 * A client of rtl_tcp. The server greets with 12 bytes, takes commands of five, and sends samples.
 */
final class RtlTcpStream extends LiveStream {
  private static final int GREETING_BYTES = 12;
  private static final int FREQUENCY = 1;
  private static final int SAMPLE_RATE = 2;
  private static final int MANUAL_GAIN = 3;
  private static final int TENTHS_OF_DB = 4;
  private static final long MAX_HZ = 0xffffffffL;

  /** A server that has died without a word shows only by its silence. */
  private static final int SILENCE_MILLIS = 2000;

  private final LiveSource source;
  private final ByteBuffer commands = ByteBuffer.allocate(20);
  private final byte[] buffer = new byte[1 << 16];
  private @Nullable Socket socket;

  RtlTcpStream(LiveSource source, int bytesPerSample, double sampleRateHz) {
    super(source, bytesPerSample, sampleRateHz);
    this.source = source;
    commands.put((byte) SAMPLE_RATE).putInt((int) Math.round(sampleRateHz));
    Double hz = source.hints().frequencyHz();
    if (hz != null && !(hz >= 0 && hz <= MAX_HZ)) {
      throw new BadInputException("rtl_tcp takes a --frequency of up to 4.29 GHz");
    }
    if (hz != null) {
      commands.put((byte) FREQUENCY).putInt((int) Math.round(hz));
    }
    Double gainDb = source.hints().gainDb();
    if (gainDb != null) {
      commands
          .put((byte) MANUAL_GAIN)
          .putInt(1)
          .put((byte) TENTHS_OF_DB)
          .putInt((int) Math.round(10 * gainDb));
    }
    try {
      socket = connect(1000 * PATIENCE_SECONDS);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read "
              + source.address()
              + ": "
              + (e instanceof UnknownHostException ? "unknown host" : e.getMessage()),
          e);
    }
  }

  private Socket connect(int millis) throws IOException {
    Socket next = new Socket();
    try {
      next.connect(new InetSocketAddress(source.host(), source.port()), millis);
      next.setSoTimeout(millis);
      byte[] greeting = next.getInputStream().readNBytes(GREETING_BYTES);
      if (greeting.length < GREETING_BYTES
          || !new String(greeting, ISO_8859_1).startsWith("RTL0")) {
        throw new IOException("the server does not greet as rtl_tcp does");
      }
      next.getOutputStream().write(commands.array(), 0, commands.position());
      next.setSoTimeout(SILENCE_MILLIS);
      return next;
    } catch (IOException e) {
      next.close();
      throw e;
    }
  }

  @Override
  ByteBuffer receive() throws IOException {
    try {
      if (socket == null) {
        socket = connect(SILENCE_MILLIS);
      }
      InputStream in = socket.getInputStream();
      int count = in.read(buffer, 0, buffer.length - bytesPerSample);
      if (count > 0) {
        count += in.readNBytes(buffer, count, Math.floorMod(-count, bytesPerSample));
        return ByteBuffer.wrap(buffer, 0, count - count % bytesPerSample);
      }
    } catch (IOException e) {
      // It counts as a connection that the server has closed.
    }
    close();
    dropped();
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    return ByteBuffer.allocate(0);
  }

  @Override
  public void close() throws IOException {
    if (socket != null) {
      socket.close();
      socket = null;
    }
  }
}
