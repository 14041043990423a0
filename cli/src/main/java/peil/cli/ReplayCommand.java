package peil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.pipeline.PipelineSettings;
import peil.pipeline.Summary;
import peil.pipeline.SymbolFile;
import peil.receiver.ReceiverKind;
import peil.recording.Datatype;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.source.FrameSource;
import peil.source.Rate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Send a recording through Kafka and the job.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReplayCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "RECORDING",
      description = "A SigMF pair, by either name, or a raw file.")
  private Path file;

  @Option(
      names = "--datatype",
      paramLabel = "TYPE",
      description = "Of a raw file, as SigMF names it: cf32_le, ci16_le, ci8, cu8 and so on.")
  private @Nullable Datatype datatype;

  @Option(
      names = "--sample-rate",
      paramLabel = "HZ",
      description = "Of a raw file, such as 15.36e6.")
  private @Nullable Double sampleRateHz;

  @Option(names = "--cell-id", paramLabel = "N", description = "The physical cell id, 0 to 503.")
  private @Nullable Integer cellId;

  @Option(names = "--start", paramLabel = "SAMPLE", description = "Where a subframe 0 begins.")
  private @Nullable Long start;

  @Option(
      names = "--prb",
      paramLabel = "N",
      description = "Resource blocks. Default: those of the sample rate.")
  private @Nullable Bandwidth bandwidth;

  @Option(
      names = "--modulation",
      paramLabel = "NAME",
      description = "qpsk, 16qam, 64qam or 256qam. Default: 16qam.")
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

  @Mixin private RunOptions run;
  @Mixin private Terminal terminal;

  private int status = Peil.DONE;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Recording recording =
        Recording.open(
            file, new RecordingHints(datatype, sampleRateHz, cellId, start, bandwidth, modulation));
    PipelineSettings settings = run.settings(null, null);
    refuseToOverwrite(recording.data(), file, reference);
    try (FrameSource frames = recording.read(reference);
        SymbolFile output =
            symbols == null ? null : new SymbolFile(symbols, recording.link().bandwidth())) {
      introduce(recording, settings.job().decoder().receiver());
      int accounted =
          run.run(
              settings,
              terminal,
              Set.of(recording.name()),
              output == null ? List.of() : List.of(output),
              (pipeline, stop) -> conclude(pipeline.send(frames, rate, stop), recording, output));
      return accounted != Peil.DONE ? accounted : status;
    }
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

  private void introduce(Recording recording, ReceiverKind receiver) {
    Link link = recording.link();
    terminal.heading(
        Figures.format(
            "Decoding %s of cell %d (%d PRB, %s) with %s.",
            Figures.count(recording.frames(), "frame"),
            link.cellId(),
            link.bandwidth().prb(),
            link.modulation().label(),
            receiver.label()));
    if (recording.leftoverSamples() > 0) {
      terminal.warn(
          "the recording ends in a partial frame of "
              + Figures.count(recording.leftoverSamples(), "sample")
              + ", which is left out");
    }
  }

  private Summary conclude(Summary summary, Recording recording, @Nullable SymbolFile output)
      throws IOException {
    if (summary.framesIn() < recording.frames()) {
      terminal.warn(
          "stopped before the end of the recording"
              + (output == null ? "" : "; " + symbols + " was not written"));
      status = Peil.FAILED;
      return summary;
    }
    if (output != null) {
      output.commit(recording.frames());
    }
    if (summary.rejected() > 0) {
      terminal.warn(
          Figures.count(summary.rejected(), "frame")
              + " could not be decoded; check --datatype"
              + (output == null ? "" : ". In " + symbols + ", bytes of 255 stand in their place"));
      status = Peil.BAD_INPUT;
    }
    return summary;
  }
}
