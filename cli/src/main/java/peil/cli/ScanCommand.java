package peil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import peil.cell.Cell;
import peil.input.BadInputException;
import peil.recording.Annotations;
import peil.recording.PendingFile;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.replay.CellReport;
import peil.replay.Observer;
import peil.replay.Scan;
import peil.replay.ScanPlot;
import peil.replay.Spectrogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "scan", description = "List the LTE cells in a recording, without Kafka or Flink.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ScanCommand implements Callable<Integer> {
  @Mixin private RecordingOptions input;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "Search no further. Default: a whole file, and a live source until a second after its"
              + " first cell.")
  private @Nullable Double seconds;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      description = "Draw the spectrogram, with the cells marked.")
  private @Nullable Path plot;

  @Option(
      names = "--annotate",
      paramLabel = "FILE",
      arity = "0..1",
      description =
          "Write the cells as SigMF annotations to a new file. Default: NAME-cells.sigmf-meta"
              + " beside the recording.")
  private @Nullable Path annotate;

  @Mixin private Terminal terminal;

  @Override
  public Integer call() throws IOException {
    if (seconds != null && !(seconds > 0)) {
      throw new BadInputException("--seconds must be more than 0");
    }
    Recording recording = input.open(RecordingHints.NONE, terminal);
    Path annotated =
        annotate != null && annotate.toString().isEmpty()
            ? Annotations.defaultFile(recording)
            : annotate;
    if (annotated != null && Files.isRegularFile(annotated)) {
      throw new BadInputException(
          "--annotate writes a new file, and " + annotated + " is there already");
    }
    input.refuseToOverwrite("--plot", plot, recording, null);
    Spectrogram spectrogram = plot == null ? null : new Spectrogram(recording.sampleRateHz());
    try (PendingFile picture = plot == null ? null : new PendingFile(plot);
        PendingFile metadata = annotated == null ? null : new PendingFile(annotated)) {
      Scan scan = search(recording, spectrogram);
      if (picture != null && spectrogram != null) {
        System.setProperty("java.awt.headless", "true");
        picture.write(ScanPlot.png(scan, spectrogram));
        picture.commit();
        terminal.note("Wrote " + plot + ".");
      }
      if (scan.cells().isEmpty()) {
        throw scan.nothingFound();
      }
      scan.warnings().forEach(terminal::warn);
      if (metadata != null && annotated != null) {
        metadata.write(Annotations.text(recording, scan.annotations(), annotated).getBytes(UTF_8));
        metadata.commit();
        terminal.note(
            "Wrote "
                + annotated
                + (Annotations.namesSamples(recording, annotated)
                    ? "."
                    : ", as metadata only: SigMF can name just a plain file in its own folder, and"
                        + " has no type of 24 bits."));
      }
    }
    return Peil.DONE;
  }

  private Scan search(Recording recording, @Nullable Spectrogram spectrogram) throws IOException {
    try (ProgressBar bar = RecordingOptions.searchBar(recording, terminal);
        StopSignal stop = recording.pipe() ? new StopSignal(terminal) : null) {
      return Scan.of(
          recording,
          seconds,
          spectrogram,
          new Observer() {
            @Override
            public void searched(double done) {
              bar.stepTo((long) (1e3 * done));
            }

            @Override
            public boolean stopped() {
              return stop != null && stop.getAsBoolean();
            }

            @Override
            public void found(Cell cell) {
              CellReport report = CellReport.of(cell, null, null);
              terminal.result(CellReport.TYPE, report, "Found " + report.describe() + ".");
            }
          });
    }
  }
}
