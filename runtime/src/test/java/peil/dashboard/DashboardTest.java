package peil.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class DashboardTest {
  private static Socket connect(Dashboard dashboard) throws IOException {
    return new Socket(InetAddress.getLoopbackAddress(), dashboard.address().getPort());
  }

  private static String get(Dashboard dashboard, String path, String host) throws IOException {
    try (Socket socket = connect(dashboard)) {
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void itServesItsOwnFilesUnderItsOwnNameOnly() throws IOException {
    try (Dashboard dashboard = new Dashboard(0, any -> true)) {
      assertThat(get(dashboard, "/uplot.js", "localhost:1"))
          .startsWith("HTTP/1.1 200")
          .contains("uPlot");
      assertThat(get(dashboard, "/DashboardState.class", "127.0.0.1")).startsWith("HTTP/1.1 404");
      assertThat(get(dashboard, "/board.json", "other.example")).startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void aStalledBrowserHoldsUpNoOther() throws IOException {
    try (Dashboard dashboard = new Dashboard(0, any -> true);
        Socket stalled = connect(dashboard)) {
      stalled.getOutputStream().write("GET /board".getBytes(UTF_8));
      assertThat(get(dashboard, "/board.json", "127.0.0.1")).contains("\"status\":\"WAITING\"");
    }
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (Dashboard first = new Dashboard(0, any -> true)) {
      assertThatThrownBy(() -> new Dashboard(first.address().getPort(), any -> true))
          .hasMessageContaining("cannot listen on 127.0.0.1:" + first.address().getPort());
    }
  }
}
