package peil.embedded.internal;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/** Ports on 127.0.0.1. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** Ports that are free now, all different: the one asked for, or any for a 0. */
  public static int[] free(String purpose, int... wanted) throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    try {
      for (int port : wanted) {
        try {
          held.add(new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]));
        } catch (BindException e) {
          throw new IOException(
              "cannot listen on " + HOST + ":" + port + " for " + purpose + ": " + e.getMessage(),
              e);
        }
      }
      return held.stream().mapToInt(ServerSocket::getLocalPort).toArray();
    } finally {
      for (ServerSocket socket : held) {
        socket.close();
      }
    }
  }

  /** This port if it is free now, and else 0, which stands for any. */
  public static int ifFree(int port) {
    try {
      return free("a check", port)[0];
    } catch (IOException taken) {
      return 0;
    }
  }
}
