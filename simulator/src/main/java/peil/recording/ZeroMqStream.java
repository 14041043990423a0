package peil.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import peil.input.BadInputException;

/** A client of GNU Radio's ZeroMQ PUB or PUSH sink. It waits for a sink that is not there yet. */
final class ZeroMqStream extends LiveStream {
  /** GNU Radio sends at most its buffer, usually 64 KiB. A sender of more is disconnected. */
  static final int MAX_MESSAGE_MEBIBYTES = 32;

  private static final int QUEUED_MESSAGES = 8;

  private static final String EVENTS = "inproc://events";

  private final ZContext context = new ZContext();
  private final LiveSource source;
  private final ZMQ.Socket socket;
  private final ZMQ.Socket events;

  /** The sender's count of its samples, as the next message should have it; −1 if it keeps none. */
  private long expected = -1;

  ZeroMqStream(LiveSource source, int bytesPerSample, double sampleRateHz) {
    super(source, bytesPerSample, sampleRateHz);
    this.source = source;
    boolean subscribes = source.protocol() == LiveSource.Protocol.ZMQ_SUB;
    socket = context.createSocket(subscribes ? SocketType.SUB : SocketType.PULL);
    events = context.createSocket(SocketType.PAIR);
    try {
      socket.setMaxMsgSize((long) MAX_MESSAGE_MEBIBYTES << 20);
      socket.setRcvHWM(QUEUED_MESSAGES);
      socket.setReceiveTimeOut(POLL_MILLIS / 5);
      socket.setIPv6(source.host().startsWith("["));
      if (subscribes) {
        socket.subscribe(new byte[0]);
      }
      socket.monitor(EVENTS, ZMQ.EVENT_DISCONNECTED);
      events.connect(EVENTS);
      socket.connect("tcp://" + source.host() + ":" + source.port());
    } catch (ZMQException | IllegalArgumentException e) {
      close();
      throw new BadInputException("cannot read " + source.address() + ": " + e.getMessage(), e);
    }
  }

  @Override
  ByteBuffer receive() throws IOException {
    try {
      byte[] bytes = socket.recv();
      // A key, if the sink has one, comes as a part of its own before the samples.
      while (bytes != null && socket.hasReceiveMore()) {
        bytes = socket.recv();
      }
      if (bytes != null) {
        return samples(bytes);
      }
      // All that the old connection brought has been taken by now.
      while (events.recv(ZMQ.DONTWAIT) != null) {
        dropped();
      }
      return ByteBuffer.allocate(0);
    } catch (ZMQException e) {
      throw new IOException(source.address() + ": " + e.getMessage(), e);
    }
  }

  private ByteBuffer samples(byte[] bytes) {
    GnuRadioMessage message = GnuRadioMessage.read(source.address(), bytes, bytesPerSample);
    if (expected >= 0 && message.offset() >= expected) {
      missed(message.offset() - expected);
    } else if (expected >= 0) {
      dropped();
    }
    expected =
        message.offset() < 0
            ? -1
            : message.offset() + message.samples().remaining() / bytesPerSample;
    return message.samples();
  }

  @Override
  public void close() {
    context.close();
  }
}
