package peil.recording;

import static org.assertj.core.api.Assertions.assertThat;

/** Lets the fuzz target reach the reader of ZeroMQ messages without a socket. */
public final class GnuRadioMessages {
  private GnuRadioMessages() {}

  public static void read(byte[] bytes) {
    assertThat(GnuRadioMessage.read("fuzz", bytes, 8).samples().remaining() % 8).isZero();
  }
}
