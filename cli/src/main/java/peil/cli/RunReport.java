package peil.cli;

import static peil.cli.Figures.format;

import java.net.URI;
import java.nio.file.Path;
import java.util.Set;
import peil.message.Reject;
import peil.message.WindowReport;
import peil.pipeline.Results;
import peil.pipeline.Summary;

/** Prints a run of the job: where it is, a row for each window, and the totals. */
final class RunReport implements Results {
  private static final int REJECTS_SHOWN = 20;
  private static final int MIN_STREAM_WIDTH = 12;
  private static final int MAX_STREAM_WIDTH = 32;

  private final Terminal terminal;
  private final Path log;
  private final int streamWidth;
  private boolean headed;
  private long rejects;

  private record Ready(String bootstrap, String webUi, String log) {}

  RunReport(Terminal terminal, Path log, Set<String> streams) {
    this.terminal = terminal;
    this.log = log;
    int longest = streams.stream().mapToInt(String::length).max().orElse(0);
    streamWidth = Math.max(MIN_STREAM_WIDTH, Math.min(MAX_STREAM_WIDTH, longest));
  }

  void ready(String bootstrap, URI webUi) {
    terminal.note("Kafka     " + bootstrap);
    terminal.note("Flink UI  " + webUi);
    terminal.note("Log       " + log);
    terminal.result("ready", new Ready(bootstrap, webUi.toString(), log.toString()));
  }

  @Override
  public void window(WindowReport window) {
    if (!headed) {
      headed = true;
      terminal.heading("");
      terminal.heading(
          row("stream", "frames", "SER", "BER", "EVM %", "CFO Hz", "p50 ms", "p99 ms"));
    }
    terminal.result(
        WindowReport.TYPE,
        window,
        row(
            window.stream(),
            window.firstFrame() + "-" + window.lastFrame(),
            Figures.rate(window.ser()),
            Figures.rate(window.ber()),
            format("%.1f", 100 * window.evm()),
            String.valueOf(Math.round(window.cfoHz())),
            Figures.millis(window.latencyMs().p50()),
            Figures.millis(window.latencyMs().p99())));
  }

  private String row(
      String stream,
      String frames,
      String ser,
      String ber,
      String evm,
      String cfo,
      String p50,
      String p99) {
    return stream
        + " ".repeat(Math.max(0, streamWidth - stream.length()))
        + format(" %13s %8s %8s %7s %7s %8s %8s", frames, ser, ber, evm, cfo, p50, p99);
  }

  @Override
  public void reject(Reject reject) {
    rejects++;
    if (rejects <= REJECTS_SHOWN) {
      terminal.result(
          Reject.TYPE,
          reject,
          format(
              "rejected %s partition %d offset %d: %s",
              reject.topic(), reject.partition(), reject.offset(), reject.reason()));
    } else {
      terminal.result(Reject.TYPE, reject);
    }
    if (rejects == REJECTS_SHOWN + 1) {
      terminal.heading("Further rejects are counted, and listed on the rejects topic.");
    }
  }

  /** Prints the totals, and returns the exit status that they call for. */
  int summary(Summary summary) {
    long missing = summary.framesIn() - summary.framesOut() - summary.rejected();
    terminal.result(
        Summary.TYPE,
        summary,
        "",
        format(
            "%s in, %,d decoded, %,d rejected: %s",
            Figures.count(summary.framesIn(), "frame"),
            summary.framesOut(),
            summary.rejected(),
            summary.complete() ? "every frame is accounted for." : format("%,d MISSING.", missing)),
        summary.ser() == null
            ? summary.receiver() + ": no SER, as no frame carried its sent symbols."
            : format(
                "%s: SER %s, BER %s over %,d symbols.",
                summary.receiver(),
                Figures.rate(summary.ser()),
                Figures.rate(summary.ber()),
                summary.symbols()),
        format(
            "%.0f frames a second; latency p50 %s ms, p99 %s ms.",
            summary.framesPerSecond(),
            Figures.millis(summary.latencyMs().p50()),
            Figures.millis(summary.latencyMs().p99())));
    return summary.complete() ? Peil.DONE : Peil.FAILED;
  }
}
