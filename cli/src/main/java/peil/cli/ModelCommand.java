package peil.cli;

import static peil.cli.Figures.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import peil.adaptation.Decision;
import peil.input.BadInputException;
import peil.input.internal.Excerpt;
import peil.message.AdaptationEvent;
import peil.message.Frame;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.options.Checks;
import peil.options.internal.ModelFiles;
import peil.pipeline.ModelDesk;
import peil.receiver.ReceiverCatalog;
import peil.recording.PendingFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "model",
    description = "List, show, export, push or roll back the models of a running job.",
    synopsisSubcommandLabel = "COMMAND")
final class ModelCommand {
  /** The job to talk to, and which of its streams. */
  @SuppressWarnings("NullAway.Init") // picocli sets the fields.
  static final class Target {
    @Option(
        names = "--stream",
        paramLabel = "ID",
        description = "The stream. It may be left out while there is only one.")
    @Nullable String stream;

    @Option(
        names = "--group",
        paramLabel = "ID",
        description =
            "Of several jobs on these topics, the one with this consumer group. Default: the one"
                + " that published last; for a push, all.")
    @Nullable String group;

    @Mixin private BrokerOptions broker;

    private BrokerOptions.@Nullable Address address;

    ModelDesk open(Terminal terminal) throws IOException, InterruptedException {
      ModelDesk desk = openGroup(group);
      List<String> groups = group == null ? List.of() : desk.groups(null);
      if (!groups.isEmpty() && !groups.contains(group)) {
        terminal.warn("the group '" + group + "' has no models here; these have: " + names(groups));
      }
      return desk;
    }

    private static String names(List<String> groups) {
      return Excerpt.of(String.join(", ", groups), 200);
    }

    ModelDesk openGroup(@Nullable String ofGroup) throws IOException, InterruptedException {
      if (address == null) {
        address = broker.find();
      }
      return new ModelDesk(address.client(), address.topics(), ofGroup);
    }

    /** Says so where the user may have meant another job. */
    void mentionGroups(ModelDesk desk, String consequence, Terminal terminal)
        throws IOException, InterruptedException {
      List<String> groups = group == null ? desk.groups(stream) : List.of();
      if (groups.size() > 1) {
        terminal.warn(
            "several jobs have models here, and "
                + consequence
                + "; choose with --group: "
                + names(groups));
      }
    }

    /** The stream's versions, oldest first. */
    List<ModelDesk.Version> history(ModelDesk desk) throws IOException, InterruptedException {
      NavigableMap<String, List<ModelDesk.Version>> all = desk.versions();
      List<ModelDesk.Version> history =
          stream != null ? all.get(stream) : all.size() == 1 ? all.firstEntry().getValue() : null;
      if (history == null) {
        throw new BadInputException(
            stream != null
                ? "stream '" + stream + "' has no model; see `peil model list`"
                : "there are " + all.size() + " streams; name one with --stream");
      }
      return history;
    }
  }

  private record Exported(String stream, long modelVersion, String file) {}

  @Command(name = "list", description = "Show each stream's model, or with --stream its versions.")
  int list(@Mixin Target target, @Mixin Terminal terminal)
      throws IOException, InterruptedException {
    try (ModelDesk desk = target.open(terminal)) {
      List<ModelDesk.Version> versions =
          target.stream != null
              ? target.history(desk)
              : desk.versions().values().stream().map(ModelCommand::newest).toList();
      ModelTable.print(versions, terminal);
      target.mentionGroups(desk, "each stream shows the one that published last", terminal);
    }
    return Peil.DONE;
  }

  @Command(
      name = "show",
      description = "Say what a model's site profile holds: a stream's, or a file's.")
  int show(
      @Parameters(
              paramLabel = "FILE",
              arity = "0..1",
              description = "Without one, the job is asked.")
          @Nullable Path file,
      @Option(names = "--model-version", paramLabel = "N", description = "Default: the newest.")
          @Nullable Long version,
      @Mixin Target target,
      @Mixin Terminal terminal)
      throws IOException, InterruptedException {
    if (file != null) {
      if (version != null || target.stream != null) {
        throw new BadInputException(
            "a file holds one model, so it takes neither --stream nor --model-version");
      }
      ModelTable.show(
          null, ModelFiles.read(file, ReceiverCatalog.onClassPath()::checkIfKnown), terminal);
      return Peil.DONE;
    }
    try (ModelDesk desk = target.open(terminal)) {
      ModelDesk.Version newest = newest(target.history(desk));
      long wanted = Objects.requireNonNullElse(version, newest.modelVersion());
      ModelTable.show(
          newest.stream(),
          desk.model(newest.stream(), wanted).orElseThrow(() -> gone(newest, wanted)),
          terminal);
      target.mentionGroups(desk, "this is from the one that published last", terminal);
    }
    return Peil.DONE;
  }

  @Command(
      name = "export",
      description = "Write a stream's model to a file, for --model or `model push`.")
  int export(
      @Option(
              names = "--out",
              paramLabel = "FILE",
              required = true,
              description = "Where to write it.")
          Path out,
      @Option(names = "--model-version", paramLabel = "N", description = "Default: the newest.")
          @Nullable Long version,
      @Mixin Target target,
      @Mixin Terminal terminal)
      throws IOException, InterruptedException {
    try (PendingFile file = new PendingFile(out);
        ModelDesk desk = target.open(terminal)) {
      ModelDesk.Version newest = newest(target.history(desk));
      long wanted = Objects.requireNonNullElse(version, newest.modelVersion());
      file.write(
          ModelCodec.encode(
              desk.model(newest.stream(), wanted).orElseThrow(() -> gone(newest, wanted))));
      file.commit();
      target.mentionGroups(desk, "this is from the one that published last", terminal);
      terminal.result(
          "exported",
          new Exported(newest.stream(), wanted, out.toString()),
          format("Wrote version %d of %s to %s.", wanted, newest.stream(), out));
    }
    return Peil.DONE;
  }

  @Command(name = "push", description = "Give a stream a model from a file, as its next version.")
  int push(
      @Parameters(paramLabel = "FILE", description = "From `peil train` or `peil model export`.")
          Path file,
      @Mixin Target target,
      @Mixin Terminal terminal)
      throws IOException, InterruptedException {
    Model model = ModelFiles.read(file, ReceiverCatalog.onClassPath()::checkIfKnown);
    String named =
        target.stream == null
            ? null
            : Checks.valid(() -> Frame.checkStream(Objects.requireNonNull(target.stream)));
    try (ModelDesk desk = target.open(terminal)) {
      if (named != null && !desk.versions().containsKey(named)) {
        terminal.warn(
            "the job has not seen stream '" + named + "'; the model will wait for its frames.");
      }
      target.mentionGroups(desk, "all that are running take this one", terminal);
      return request(
          desk,
          named != null ? named : newest(target.history(desk)).stream(),
          model,
          false,
          terminal);
    }
  }

  @Command(
      name = "rollback",
      description = "Give a stream an earlier version's model, as its next version.")
  int rollback(
      @Option(
              names = "--to",
              paramLabel = "N",
              description = "The version. Default: the parent of the current one.")
          @Nullable Long version,
      @Mixin Target target,
      @Mixin Terminal terminal)
      throws IOException, InterruptedException {
    try (ModelDesk desk = target.open(terminal)) {
      ModelDesk.Version newest = newest(target.history(desk));
      if (version == null && newest.parentVersion() == 0) {
        throw new BadInputException(
            "version "
                + newest.modelVersion()
                + " of "
                + newest.stream()
                + " has no parent to go back to");
      }
      long wanted = Objects.requireNonNullElse(version, newest.parentVersion());
      target.mentionGroups(desk, "this asks the one that published last", terminal);
      // Another job's versions have the same numbers, and other weights.
      try (ModelDesk own = target.openGroup(newest.group())) {
        Optional<Model> model = own.model(newest.stream(), wanted);
        // The job still has the starting model when compaction has taken version 1.
        if (model.isEmpty() && wanted != 1) {
          throw gone(newest, wanted);
        }
        return request(own, newest.stream(), model.orElse(null), true, terminal);
      }
    }
  }

  private static ModelDesk.Version newest(List<ModelDesk.Version> history) {
    return history.get(history.size() - 1);
  }

  private static BadInputException gone(ModelDesk.Version newest, long wanted) {
    return new BadInputException(
        "the models topic holds no version "
            + wanted
            + " of "
            + newest.stream()
            + "; see `peil model list --stream`");
  }

  private static int request(
      ModelDesk desk, String stream, @Nullable Model model, boolean rollback, Terminal terminal)
      throws IOException, InterruptedException {
    AdaptationEvent answer =
        terminal.during("Asking the job", () -> desk.request(stream, model, rollback));
    if (answer.event().equals(Decision.Kind.REFUSED.label())) {
      terminal.result(AdaptationEvent.TYPE, answer);
      throw new BadInputException("the job refused, and changed nothing: " + answer.reason());
    }
    terminal.result(
        AdaptationEvent.TYPE,
        answer,
        format(
            "%s now has version %d (%s).",
            answer.stream(), answer.modelVersion(), ModelTable.origin(answer.reason())));
    return Peil.DONE;
  }
}
