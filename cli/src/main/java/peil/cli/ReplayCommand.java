package peil.cli;

import static peil.cli.Figures.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationSettings;
import peil.cell.Cell;
import peil.input.BadInputException;
import peil.job.JobSettings;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.pipeline.PipelineSettings;
import peil.pipeline.Results;
import peil.pipeline.Summary;
import peil.pipeline.SymbolFile;
import peil.recording.Datatype;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.replay.CellReport;
import peil.replay.MibCounter;
import peil.replay.Playback;
import peil.replay.Tuning;
import peil.replay.internal.FirstSurvey;
import peil.source.FrameSource;
import peil.source.Rate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Find the cell in a recording, and send its frames through Kafka and the job.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReplayCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "RECORDING",
      description =
          "A SigMF pair by either name, a .sigmf archive, a raw file, or - for standard input.")
  private Path file;

  @Option(
      names = "--datatype",
      paramLabel = "TYPE",
      description = "Of raw samples, as SigMF names it: cu8, ci8, ci16_le, cf32_le and so on.")
  private @Nullable Datatype datatype;

  @Option(
      names = "--sample-rate",
      paramLabel = "HZ",
      description = "Of raw samples, such as 1.92e6.")
  private @Nullable Double sampleRateHz;

  @Option(
      names = "--channel",
      paramLabel = "N",
      description = "Which of a recording's channels, from 0.")
  private @Nullable Integer channel;

  @Option(
      names = "--cell-id",
      paramLabel = "N",
      description = "The physical cell id, 0 to 503. Default: the clearest cell's.")
  private @Nullable Integer cellId;

  @Option(
      names = "--start",
      paramLabel = "SAMPLE",
      description = "Where a subframe 0 begins. With --cell-id, it skips search and tracking.")
  private @Nullable Long start;

  @Option(
      names = "--ports",
      paramLabel = "N",
      description = "With --start: the antenna ports, 1 or 2. Default: 1.")
  private @Nullable Integer ports;

  @Option(
      names = "--live-cell",
      description = "With --start: the cell is a real one, whose elements may be empty.")
  private boolean liveCell;

  @Option(
      names = "--prb",
      paramLabel = "N",
      description = "The central resource blocks to decode. Default: all that fit.")
  private @Nullable Bandwidth bandwidth;

  @Option(
      names = "--modulation",
      paramLabel = "NAME",
      description = "qpsk, 16qam, 64qam or 256qam. Default: qpsk for a real cell, else 16qam.")
  private @Nullable Modulation modulation;

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description = "The symbols that were sent, to score against.")
  private @Nullable Path reference;

  @Option(
      names = "--symbols",
      paramLabel = "FILE",
      description = "Write the decoded symbols here, one byte each.")
  private @Nullable Path symbols;

  @Option(
      names = "--rate",
      paramLabel = "N|max",
      defaultValue = "max",
      description = "Frames a second.")
  private Rate rate;

  @Option(names = "--loop", description = "Play it again and again, until Ctrl-C.")
  private boolean loop;

  @Option(
      names = "--add-noise",
      paramLabel = "DB",
      description = "Add white noise to the frames, this far above the power of their pilots.")
  private @Nullable Double addedNoiseDb;

  @Mixin private RunOptions run;
  @Mixin private Terminal terminal;
  private int status = Peil.DONE;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Recording recording =
        Recording.open(
            file,
            new RecordingHints(
                datatype, sampleRateHz, cellId, start, bandwidth, modulation, ports, channel));
    PipelineSettings settings = run.settings();
    refuseToOverwrite(recording.dataFile().orElse(null), file, reference);
    if (addedNoiseDb != null && !(Math.abs(addedNoiseDb) <= 100)) {
      throw new BadInputException("--add-noise must be from -100 to 100");
    }
    try (Playback playback =
            terminal.during(
                "Searching",
                () ->
                    new Playback(
                        recording,
                        new Playback.Settings(
                            reference,
                            loop ? Long.MAX_VALUE : 1,
                            liveCell,
                            addedNoiseDb == null
                                ? OptionalDouble.empty()
                                : OptionalDouble.of(addedNoiseDb))));
        SymbolFile output =
            symbols == null
                ? null
                : new SymbolFile(symbols, playback.tuning().link().bandwidth())) {
      Tuning tuning = playback.tuning();
      ReceiverChecks.bandwidths(settings.job().decoder().all(), List.of(tuning.link().bandwidth()));
      introduce(tuning, settings.job());
      MibCounter mibs = tuning.cell() == null ? null : new MibCounter(tuning.cell(), tuning.link());

      FrameSource frames =
          waitsForSurvey(settings.job().adaptation(), recording)
              ? new FirstSurvey(playback, settings.job().job())
              : playback;
      int accounted =
          run.run(
              settings,
              terminal,
              Set.of(recording.name()),
              Stream.<Results>of(output, mibs).filter(Objects::nonNull).toList(),
              expectedFrames(recording),
              (pipeline, stop) -> {
                Summary summary = pipeline.send(frames, rate, stop);
                conclude(summary, playback, loop || recording.pipe(), output);
                return mibs == null ? summary : summary.with(mibs.report());
              });
      return accounted != Peil.DONE ? accounted : status;
    }
  }

  /** About how many frames there are; −1 if that cannot be known. */
  private long expectedFrames(Recording recording) {
    return loop || recording.samples().isEmpty()
        ? -1
        : (long)
            (recording.samples().getAsLong() / recording.sampleRateHz() / Bandwidth.FRAME_SECONDS);
  }

  /** A radio cannot wait, and a rate is kept. */
  private boolean waitsForSurvey(AdaptationSettings adaptation, Recording recording) {
    return rate.equals(Rate.MAX)
        && !recording.pipe()
        && adaptation.mode() != AdaptationSettings.Mode.OFF
        && adaptation.site() != AdaptationSettings.Site.OFF;
  }

  private void refuseToOverwrite(@Nullable Path... inputs) throws IOException {
    for (Path input : inputs) {
      if (symbols != null
          && input != null
          && Files.exists(symbols)
          && Files.exists(input)
          && Files.isSameFile(symbols, input)) {
        throw new BadInputException("--symbols would overwrite the input " + input);
      }
    }
  }

  private void introduce(Tuning tuning, JobSettings job) {
    if (tuning.cell() != null) {
      describe("Found", tuning.cell());
    }
    tuning.others().forEach(other -> describe("Also found", other));
    Link link = tuning.link();
    terminal.heading(
        format(
            "Decoding %d PRB of cell %d as %s, with %s.",
            link.bandwidth().prb(),
            link.cellId(),
            link.modulation().label(),
            job.decoder().own().label()));
  }

  private void describe(String found, Cell cell) {
    CellReport report = CellReport.of(cell, null, null);
    terminal.result(
        CellReport.TYPE,
        report,
        format(
            "%s cell %d at %.1f dB: %d PRB, %s, frame %d at sample %d, CFO %.0f Hz, clock %+.1f"
                + " ppm.",
            found,
            report.id(),
            report.powerDb(),
            report.prb(),
            Figures.count(report.ports(), "port"),
            report.firstSfn(),
            report.startSample(),
            report.cfoHz(),
            report.clockPpm()));
  }

  /** Ctrl-C is how a loop and a pipe end; for a file it leaves the work undone. */
  private void conclude(
      Summary summary, Playback playback, boolean endless, @Nullable SymbolFile output)
      throws IOException {
    playback.warnings().forEach(terminal::warn);
    boolean whole = playback.playedOut(summary.framesIn());
    if (!whole && !endless) {
      terminal.warn(
          "stopped before the end of the recording"
              + (output == null ? "" : "; " + symbols + " was not written"));
      status = Peil.FAILED;
      return;
    }
    if (output != null) {
      output.commit(whole ? playback.endIndex() : 0);
    }
    if (summary.framesIn() == 0 && whole) {
      terminal.warn("the input ended before its first whole frame");
      status = Peil.BAD_INPUT;
    }
    if (summary.rejected() > 0) {
      terminal.warn(
          Figures.count(summary.rejected(), "frame")
              + " could not be decoded; check --datatype"
              + (output == null ? "" : ". In " + symbols + ", bytes of 255 stand in their place"));
      status = Peil.BAD_INPUT;
    }
  }
}
