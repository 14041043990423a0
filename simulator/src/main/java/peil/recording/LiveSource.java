package peil.recording;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.sampling.Discontinuity;

/** A server of samples, by its address. Nothing is connected until it is opened. */
record LiveSource(
    String address,
    Protocol protocol,
    String host,
    int port,
    RecordingHints hints,
    Queue<Discontinuity> discontinuities,
    Consumer<String> warnings,
    AtomicBoolean cancelled)
    implements ByteSource {
  /** A path loses one of the two slashes. */
  private static final Pattern SCHEME =
      Pattern.compile("(?is)(rtl_tcp|tcp|zmq(?:\\+\\w+)?)://?(.*)");

  private static final Pattern PLACE =
      Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");
  private static final int RTL_TCP_PORT = 1234;
  private static final int MAX_PORT = 65535;

  enum Protocol {
    RTL_TCP,
    ZMQ_SUB,
    ZMQ_PULL
  }

  static boolean matches(String text) {
    return SCHEME.matcher(text).matches();
  }

  static LiveSource parse(String text, RecordingHints given, Consumer<String> warnings) {
    Matcher parts = SCHEME.matcher(text);
    String scheme = parts.matches() ? parts.group(1).toLowerCase(Locale.ROOT) : "";
    Protocol protocol =
        switch (scheme) {
          case "rtl_tcp" -> Protocol.RTL_TCP;
          case "tcp", "zmq", "zmq+sub" -> Protocol.ZMQ_SUB;
          case "zmq+pull" -> Protocol.ZMQ_PULL;
          default ->
              throw new BadInputException(
                  scheme
                      + ":// is unknown; use rtl_tcp://, zmq:// for a PUB sink, or zmq+pull:// for"
                      + " a PUSH sink");
        };
    // The rest is not repeated, as it might hold a password.
    Matcher place = PLACE.matcher(parts.group(2));
    int port =
        !place.matches()
            ? 0
            : place.group(2) != null
                ? Integer.parseInt(place.group(2))
                : protocol == Protocol.RTL_TCP ? RTL_TCP_PORT : 0;
    if (port < 1 || port > MAX_PORT) {
      throw new BadInputException(
          "a live source is written " + scheme + "://HOST:PORT, with a port from 1 to " + MAX_PORT);
    }
    return new LiveSource(
        scheme + "://" + place.group(1) + ":" + port,
        protocol,
        place.group(1),
        port,
        given.or(defaults(protocol)),
        new ConcurrentLinkedQueue<>(),
        warnings,
        new AtomicBoolean());
  }

  static RecordingHints defaults(Protocol protocol) {
    return protocol == Protocol.RTL_TCP
        ? RecordingHints.ofSamples(Datatype.parse("cu8"), Bandwidth.PRB_6.sampleRateHz(), null)
        : RecordingHints.ofSamples(Datatype.parse("cf32"), null, null);
  }

  @Override
  public boolean once() {
    return true;
  }

  @Override
  public void cancel() {
    cancelled.set(true);
  }

  @Override
  public InputStream open() throws IOException {
    int bytesPerSample = Objects.requireNonNull(hints.datatype()).bytesPerSample();
    double rateHz = Objects.requireNonNull(hints.sampleRateHz());
    return protocol == Protocol.RTL_TCP
        ? new RtlTcpStream(this, bytesPerSample, rateHz)
        : new ZeroMqStream(this, bytesPerSample, rateHz);
  }
}
