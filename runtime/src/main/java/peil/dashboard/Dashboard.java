package peil.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import peil.embedded.Parts;
import peil.kafka.ClientSettings;
import peil.kafka.TopicReader;
import peil.message.Json;
import peil.message.Topics;

/** Serves the page on 127.0.0.1. The page asks for its state twice a second. */
public final class Dashboard implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> FILES =
      Map.of(
          "/",
          "index.html",
          "/page.css",
          "page.css",
          "/page.js",
          "page.js",
          "/plots.js",
          "plots.js",
          "/site.js",
          "site.js",
          "/uplot.js",
          UPLOT + "uPlot.iife.min.js",
          "/uplot.css",
          UPLOT + "uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");
  private static final Duration LAST_LOOK = Duration.ofMillis(1500);

  private final DashboardState state;
  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          8,
          work -> {
            Thread thread = new Thread(work, "peil-dashboard");
            thread.setDaemon(true);
            return thread;
          });
  private final Parts readers = new Parts();

  /** Starts to listen, on any free port for 0. It shows the records of the jobs that match. */
  public Dashboard(int port, Predicate<String> job) throws IOException {
    state = new DashboardState(job);
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getAllByName(HOST)[0], port), 0);
    } catch (BindException e) {
      throw new IOException(
          "cannot listen on " + HOST + ":" + port + " for the dashboard: " + e.getMessage(), e);
    }
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  public URI address() {
    return URI.create("http://" + HOST + ":" + server.getAddress().getPort() + "/");
  }

  /** Feeds the page from the topics. */
  public void follow(ClientSettings client, Topics topics, TopicReader.From from)
      throws IOException {
    readers.own(
        new TopicReader(
            client, List.of(topics.metrics(), topics.rejects(), topics.plots()), from, state));
  }

  public void kafkaAnswers(boolean answers) {
    state.force(answers ? null : DashboardState.Status.DISCONNECTED);
  }

  /** Says that the run is over, and gives an open page the time to learn it. */
  public void end() throws InterruptedException {
    Thread.sleep(LAST_LOOK.toMillis() / 5);
    state.force(DashboardState.Status.ENDED);
    Thread.sleep(LAST_LOOK.toMillis());
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      String file = FILES.get(path);
      // Another site could otherwise point a name of its own at this address, and read the page.
      if (!String.valueOf(exchange.getRequestHeaders().getFirst("Host"))
          .matches("(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d+)?")) {
        send(exchange, 403, "text/plain", "Open this page as 127.0.0.1 or localhost.");
      } else if (path.equals("/board.json")) {
        send(exchange, 200, "application/json", Json.write("board", view(exchange)));
      } else if (path.equals("/windows.csv")) {
        send(exchange, 200, "text/csv", WindowsCsv.of(view(exchange).windows()));
      } else if (file != null) {
        try (InputStream in = Objects.requireNonNull(Dashboard.class.getResourceAsStream(file))) {
          send(
              exchange,
              200,
              TYPES.getOrDefault(file.substring(file.lastIndexOf('.') + 1), "text/plain"),
              new String(in.readAllBytes(), UTF_8));
        }
      } else {
        send(exchange, 404, "text/plain", "There is no such page.");
      }
    }
  }

  private DashboardState.View view(HttpExchange exchange) {
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "");
    return state.view(
        query.startsWith("stream=") ? query.substring("stream=".length()) : null,
        System.currentTimeMillis());
  }

  private static void send(HttpExchange exchange, int status, String type, String body)
      throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    exchange.getResponseHeaders().add("Content-Type", type + "; charset=utf-8");
    exchange
        .getResponseHeaders()
        .add("Content-Security-Policy", "default-src 'self'; img-src data:");
    exchange.getResponseHeaders().add("X-Content-Type-Options", "nosniff");
    exchange.getResponseHeaders().add("Cache-Control", "no-store");
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }

  @Override
  public void close() {
    readers.close();
    server.stop(0);
    threads.shutdownNow();
  }
}
