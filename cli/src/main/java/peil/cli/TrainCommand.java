package peil.cli;

import static peil.cli.Figures.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import peil.adaptation.internal.PluginCheck;
import peil.channel.Profile;
import peil.experiment.Recipe;
import peil.experiment.TrainingSet;
import peil.input.BadInputException;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;
import peil.options.Checks;
import peil.options.DeviceOption;
import peil.options.internal.PluginOption;
import peil.receiver.ReceiverSpec;
import peil.recording.PendingFile;
import peil.tensor.Device;
import peil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description =
        "Train an estimator through the fixed operator. The defaults make its shipped model.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand implements Callable<Integer> {
  private static final int MAX_FRAMES = 200_000;
  private static final int MAX_EPOCHS = 10_000;
  private static final int MAX_BATCH = 1024;
  private static final String RANDOM = "random";

  @Option(
      names = "--receiver",
      paramLabel = "NAME",
      defaultValue = "peil-wiener",
      completionCandidates = PluginOption.Names.class,
      description =
          "peil-wiener or peil-gaussian; or supervised or supervised-agm, with the defaults of"
              + " peil-gaussian; or a name from --plugin, with those of its recipe.")
  private String name;

  @Mixin private PluginOption plugins;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where to write the model. Default: NAME.model.")
  private @Nullable Path out;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      split = ",",
      description =
          "Each frame draws one of these; or `random` alone, for random taps. Default: random; EVA"
              + " for peil-gaussian.")
  private @Nullable List<String> channels;

  @Option(
      names = "--speed",
      paramLabel = "KMH",
      split = ",",
      description =
          "Each frame draws one of these. Default: twelve from 0 to 440; 120 for peil-gaussian.")
  private @Nullable List<Double> speeds;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      split = ",",
      description =
          "Each frame draws from the lowest to the highest of these. Default: -8,42; 20,40 for"
              + " peil-gaussian.")
  private @Nullable List<Double> snrs;

  @Option(
      names = "--prb",
      paramLabel = "N",
      split = ",",
      description = "Each frame draws one of these. Default: all that the receiver takes.")
  private @Nullable List<Bandwidth> bandwidths;

  @Option(
      names = "--modulation",
      paramLabel = "NAME",
      defaultValue = "16qam",
      description = "Of the training frames; the model serves all.")
  private Modulation modulation;

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "Frames to train on. Default: 60000; 32000 for peil-gaussian.")
  private @Nullable Integer frames;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description = "Passes over them. Default: 4; 10 for peil-gaussian.")
  private @Nullable Integer epochs;

  @Option(
      names = "--batch",
      paramLabel = "N",
      defaultValue = "32",
      description = "The most frames in a step.")
  private int batch;

  @Option(
      names = "--learning-rate",
      paramLabel = "R",
      defaultValue = "0.003",
      description = "Adam's rate at the start.")
  private double rate;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "For frames, first weights and order.")
  private long seed;

  @Mixin private DeviceOption device;
  @Mixin private Terminal terminal;

  private record Epoch(int epoch, int epochs, double loss, double validationSer) {}

  private record Trained(String receiver, String model, int weights) {}

  @Override
  public Integer call() throws IOException {
    ReceiverSpec receiver = plugins.receiver("--receiver", name);
    if (!receiver.learned()) {
      throw new BadInputException(receiver.label() + " has no weights to train");
    }
    PluginCheck.trains(receiver);
    Recipe recipe = Checks.valid(() -> Recipe.of(receiver.learner().recipe()));
    TrainingSet set = Checks.valid(() -> trainingSet(receiver, recipe));
    ReceiverChecks.bandwidths(List.of(receiver), set.bandwidths());
    Trainer.Settings settings = settings(recipe);
    String origin = origin(receiver, set, settings);
    Path path = out != null ? out : Path.of(receiver.label() + ".model");

    Device chosen = TensorFlowStart.on(device.choice(), List.of(receiver), terminal);
    try (PendingFile file = new PendingFile(path);
        Trainer<?> trainer = trainer(receiver, set, settings, chosen)) {
      terminal.heading(format("%9s %8s  %s", "epoch", "loss", "validation SER at 30 dB"));
      for (int epoch = 1; epoch <= settings.epochs(); epoch++) {
        double loss;
        try (ProgressBar bar = terminal.progress("Epoch " + epoch, set.frames())) {
          loss = trainer.epoch(bar::stepBy);
        }
        double ser = set.validationSer(receiver, trainer.model(origin));
        terminal.result(
            "epoch",
            new Epoch(epoch, settings.epochs(), loss, ser),
            format("%9s %8.4f  %s", epoch + "/" + settings.epochs(), loss, Figures.rate(ser)));
      }
      Model model = trainer.model(origin);
      file.write(ModelCodec.encode(model));
      file.commit();
      int weights = model.weights().length;
      terminal.result(
          "trained",
          new Trained(receiver.label(), path.toString(), weights),
          format("Wrote %,d weights to %s.", weights, path));
    }
    return Peil.DONE;
  }

  private TrainingSet trainingSet(ReceiverSpec receiver, Recipe recipe) {
    if (Stream.of(channels, speeds, snrs, bandwidths)
        .anyMatch(list -> list != null && list.isEmpty())) {
      throw new BadInputException(
          "--channel, --speed, --snr and --prb each need at least one value");
    }
    List<Profile> profiles =
        channels == null
            ? recipe.profiles()
            : channels.equals(List.of(RANDOM))
                ? List.of()
                : channels.stream().map(Profile::parse).toList();
    List<Double> range = Objects.requireNonNullElse(snrs, recipe.snrsDb());
    return new TrainingSet(
        Checks.range(
            "--frames", Objects.requireNonNullElse(frames, recipe.frames()), 1, MAX_FRAMES),
        bandwidths != null
            ? bandwidths
            : List.copyOf(new TreeSet<>(receiver.learner().bandwidths())),
        modulation,
        profiles,
        Objects.requireNonNullElse(speeds, recipe.speedsKmh()),
        Collections.min(range),
        Collections.max(range),
        seed);
  }

  private Trainer.Settings settings(Recipe recipe) {
    if (!(rate > 0 && rate <= 1)) {
      throw new BadInputException("--learning-rate must be above 0 and at most 1");
    }
    return new Trainer.Settings(
        Checks.range(
            "--epochs", Objects.requireNonNullElse(epochs, recipe.epochs()), 1, MAX_EPOCHS),
        Checks.range("--batch", batch, 1, MAX_BATCH),
        rate,
        seed);
  }

  private Trainer<?> trainer(
      ReceiverSpec receiver, TrainingSet set, Trainer.Settings settings, Device chosen) {
    try (ProgressBar bar = terminal.progress("Simulating", set.frames())) {
      return set.trainer(receiver.learner(), settings, chosen, bar::step);
    }
  }

  /** The command that makes this model again. */
  private String origin(ReceiverSpec receiver, TrainingSet set, Trainer.Settings settings) {
    return format(
        "peil train --receiver %s --channel %s --speed %s --snr=%s,%s --prb %s --modulation %s"
            + " --frames %d --epochs %d --batch %d --learning-rate %s --seed %d",
        receiver.label(),
        set.profiles().isEmpty() ? RANDOM : join(set.profiles(), Profile::name),
        join(set.speedsKmh(), Figures::plain),
        Figures.plain(set.minSnrDb()),
        Figures.plain(set.maxSnrDb()),
        join(set.bandwidths(), Bandwidth::prb),
        modulation.label(),
        set.frames(),
        settings.epochs(),
        batch,
        Figures.plain(rate),
        seed);
  }

  private static <T> String join(List<T> values, Function<T, Object> show) {
    return values.stream().map(show).map(String::valueOf).collect(Collectors.joining(","));
  }
}
