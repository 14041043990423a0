package peil.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import peil.input.BadInputException;
import peil.ofdm.ComplexVector;
import peil.sampling.Discontinuity;

/** Against servers that the tests start on loopback. */
@Timeout(30)
class LiveSourcesTest {
  private static final RecordingHints RATE = RecordingHints.ofSamples(null, 2.048e6, null);

  private static byte[] filled(int length, int value) {
    byte[] bytes = new byte[length];
    Arrays.fill(bytes, (byte) value);
    return bytes;
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
  }

  /** Greets one client, sends it some bytes, and returns what it said. */
  private static String serve(
      ServerSocket server, String greeting, int commandBytes, byte[] samples) {
    try (Socket client = server.accept()) {
      client.getOutputStream().write(Arrays.copyOf(greeting.getBytes(UTF_8), 12));
      byte[] commands = client.getInputStream().readNBytes(commandBytes);
      client.getOutputStream().write(samples);
      return HexFormat.of().formatHex(commands);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void rtlTcpIsTunedAndADroppedConnectionIsAGap() throws Exception {
    try (ServerSocket server = listen()) {
      CompletableFuture<List<String>> commands =
          CompletableFuture.supplyAsync(
              () ->
                  List.of(
                      serve(server, "RTL0", 20, filled(20_001, 192)),
                      serve(server, "RTL0", 20, filled(30_000, 96))));
      Recording recording =
          Recording.open(
              Path.of("rtl_tcp://127.0.0.1:" + server.getLocalPort()),
              new RecordingHints(
                  null, null, null, null, null, null, null, null, null, 2.6e9, null, null, 29.7));
      ComplexVector samples = new ComplexVector(30_000);
      try (SampleReader reader = recording.read()) {
        assertThat(reader.read(samples)).isEqualTo(25_000);
        assertThat(reader.nextDiscontinuity())
            .get()
            .extracting(Discontinuity::sample, Discontinuity::cause)
            .containsExactly(10_000L, Discontinuity.Cause.DISCONNECTED);
      }
      assertThat(new float[] {samples.im()[9999], samples.re()[10_000]})
          .containsExactly(new float[] {0.5f, -0.25f}, within(0.005f));
      assertThat(commands.get())
          .containsOnly("02001d4c00" + "019af8da00" + "0300000001" + "0400000129");
      assertThat(recording.assumption())
          .get()
          .asString()
          .contains("--datatype cu8 --sample-rate 1.92e6");
      assertThat(recording.warnings())
          .singleElement()
          .asString()
          .contains("has sent nothing for 5 s");
    }
  }

  @Test
  void anotherKindOfServerIsNamed() throws Exception {
    try (ServerSocket server = listen()) {
      CompletableFuture<String> unused =
          CompletableFuture.supplyAsync(() -> serve(server, "HTTP/1.1 400", 0, new byte[0]));
      try (SampleReader reader =
          Recording.open(Path.of("rtl_tcp://127.0.0.1:" + server.getLocalPort()), RATE).read()) {
        assertThatThrownBy(() -> reader.read(new ComplexVector(1)))
            .isInstanceOf(BadInputException.class)
            .hasMessageContaining("does not greet as rtl_tcp does");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "zmq://127.0.0.1, HOST:PORT",
    "rtl_tcp://127.0.0.1:70000, HOST:PORT",
    "rtl_tcp://me:secret@127.0.0.1:1, HOST:PORT",
    "zmq+req://127.0.0.1:1, zmq+pull://",
    "zmq://127.0.0.1:1, --sample-rate"
  })
  void aBadAddressIsRefusedBeforeAnythingIsConnected(String address, String message) {
    assertThatThrownBy(() -> Recording.open(Path.of(address), RecordingHints.NONE))
        .hasMessageContaining(message)
        .hasMessageNotContaining("secret");
  }

  /** With a tag of a time, as a tuple of an integer and a double, from a source named "a". */
  private static byte[] tagged(long offset, int samples) {
    byte[] tag =
        HexFormat.of()
            .parseHex(
                "00".repeat(8)
                    + "020007"
                    + HexFormat.of().formatHex("rx_time".getBytes(UTF_8))
                    + "0c00000002"
                    + "0b"
                    + "00".repeat(8)
                    + "04"
                    + "00".repeat(8)
                    + "02000161");
    return ByteBuffer.allocate(19 + tag.length + 8 * samples)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putShort((short) 0x5ff0)
        .put((byte) 1)
        .putLong(offset)
        .putLong(1)
        .put(tag)
        .putFloat(0.5f)
        .array();
  }

  @Test
  void aPubSinksCountOfItsSamplesGivesAGapItsLength() throws Exception {
    try (ZContext context = new ZContext()) {
      ZMQ.Socket sink = context.createSocket(SocketType.XPUB);
      int port = sink.bindToRandomPort("tcp://127.0.0.1");
      try (SampleReader reader = Recording.open(Path.of("zmq://127.0.0.1:" + port), RATE).read()) {
        assertThat(sink.recv()).as("the subscription").containsExactly(1);
        for (long offset : new long[] {70_000, 72_048, 80_000}) {
          sink.sendMore("key");
          sink.send(tagged(offset, 2048));
        }
        ComplexVector samples = new ComplexVector(3 * 2048);
        assertThat(reader.read(samples)).isEqualTo(samples.length());
        assertThat(samples.energy()).isEqualTo(3 * 0.25);
        assertThat(reader.nextDiscontinuity())
            .contains(new Discontinuity(4096, Discontinuity.Cause.DECLARED, 5904, 0));
        assertThat(reader.nextDiscontinuity()).isEmpty();
      }
    }
  }

  @Test
  void aPushSinkThatIsStartedAgainLeavesAGap() throws Exception {
    ZContext first = new ZContext();
    ZMQ.Socket sink = first.createSocket(SocketType.PUSH);
    int port = sink.bindToRandomPort("tcp://127.0.0.1");
    ComplexVector samples = new ComplexVector(2048);
    try (SampleReader reader =
            Recording.open(Path.of("zmq+pull://127.0.0.1:" + port), RATE).read();
        ZContext second = new ZContext()) {
      try (first) {
        sink.send(new byte[8 * 2048]);
        assertThat(reader.read(samples)).isEqualTo(2048);
      }
      ZMQ.Socket again = second.createSocket(SocketType.PUSH);
      again.bind("tcp://127.0.0.1:" + port);
      again.send(new byte[8 * 2048]);
      assertThat(reader.read(samples)).isEqualTo(2048);
      assertThat(reader.nextDiscontinuity())
          .get()
          .extracting(Discontinuity::sample, Discontinuity::cause)
          .containsExactly(2048L, Discontinuity.Cause.DISCONNECTED);
    }
  }

  @Test
  void aMessageOfOtherSamplesOrWithEndlessTagsIsRefused() {
    assertThatThrownBy(() -> GnuRadioMessage.read("it", new byte[12], 8))
        .hasMessageContaining("check --datatype");
    byte[] bytes = tagged(0, 1);
    Arrays.fill(bytes, 38, 42, (byte) 0xff);
    assertThatThrownBy(() -> GnuRadioMessage.read("it", bytes, 8))
        .hasMessageContaining("Pass Tags");
  }
}
