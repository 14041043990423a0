package peil.embedded;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/** Ports on 127.0.0.1. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** Ports that are free now, all different: the one asked for, or any for a 0. */
  static int[] free(String purpose, int... wanted) throws IOException {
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
}
