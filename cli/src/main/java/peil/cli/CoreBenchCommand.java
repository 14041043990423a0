package peil.cli;

import static peil.cli.Figures.format;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import peil.bench.CoreBench;
import peil.bench.CoreResult;
import peil.experiment.Contender;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.options.Checks;
import peil.options.DeviceOption;
import peil.options.internal.ModelFiles;
import peil.options.internal.PluginOption;
import peil.receiver.ReceiverSpec;
import peil.stream.DecoderSettings;
import peil.tensor.Device;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "core",
    description = "Samples to decisions on one thread, by stage, against 14 FFTs of 1,024 points.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CoreBenchCommand implements Callable<Integer> {
  private static final String LAYOUT = " %4s %9s %9s  %9s %8s %8s %8s %9s %8s";

  @Option(
      names = "--receiver",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "peil-wiener,peil-gaussian,ls,lmmse",
      completionCandidates = PluginOption.Names.class,
      description = "The receivers; also " + PluginOption.OTHERS + ".")
  private List<String> names;

  @Mixin private PluginOption plugins;

  @Option(
      names = "--refine",
      paramLabel = "N",
      split = ",",
      defaultValue = "0,2",
      description = "Rounds of decision feedback.")
  private List<Integer> rounds;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Weights for the receiver that they are for. Default: the shipped ones.")
  private @Nullable Path modelFile;

  @Option(
      names = "--prb",
      paramLabel = "N",
      split = ",",
      defaultValue = "50",
      description = "Resource blocks.")
  private List<Bandwidth> bandwidths;

  @Option(
      names = "--batch",
      paramLabel = "N",
      defaultValue = "16",
      description =
          "Frames in one run of the network. The job takes up to 16 when it is behind, and 64 on a"
              + " GPU.")
  private int batch;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      defaultValue = "2",
      description = "For each row, after as long a warm-up.")
  private double seconds;

  @Mixin private DeviceOption device;
  @Mixin private Terminal terminal;

  /** The start of a row's format, as wide as the longest name. */
  private String firstColumn;

  @Override
  public Integer call() {
    Checks.range("--batch", batch, 1, 256);
    Duration time = Checks.seconds("--seconds", seconds);
    List<ReceiverSpec> receivers = plugins.receivers("--receiver", names);
    receivers.forEach(
        receiver ->
            Checks.valid(
                () -> new DecoderSettings(receiver, null, List.of(), 0, Device.Choice.CPU)));
    ReceiverChecks.bandwidths(receivers, bandwidths);
    List<Contender> contenders = Checks.valid(() -> Contender.ofEach(receivers, rounds));
    Model model =
        modelFile == null ? null : ModelFiles.read(modelFile, plugins.catalog()::forModel);
    firstColumn = "%-" + Figures.receiverWidth(contenders) + "s";
    Device chosen = TensorFlowStart.on(device.choice(), receivers, terminal);
    terminal.heading(
        format(
            firstColumn + LAYOUT,
            "receiver",
            "PRB",
            "us/frame",
            "fft_ratio",
            "front end",
            "network",
            "operator",
            "detector",
            "B/frame",
            "plots %"));
    try (ProgressBar bar =
        terminal.progress("Rows", (long) bandwidths.size() * contenders.size())) {
      for (Bandwidth bandwidth : bandwidths) {
        CoreBench bench = new CoreBench(bandwidth, batch, time);
        for (Contender contender : contenders) {
          print(contender, bench.measure(contender, contender.own(model), chosen));
          bar.step();
        }
      }
    }
    return Peil.DONE;
  }

  private void print(Contender contender, CoreResult result) {
    CoreResult.Stages stages = result.stageMicros();
    terminal.result(
        CoreResult.TYPE,
        result,
        format(
            firstColumn + " %4d %9.1f %9.2f  %9.1f %8.1f %8.1f %8.1f %9d %8.1f",
            contender,
            result.prb(),
            result.microsPerFrame(),
            result.fftRatio(),
            stages.frontEnd(),
            stages.network(),
            stages.operator(),
            stages.detector(),
            result.bytesPerFrame(),
            100 * result.plotsShare()));
  }
}
