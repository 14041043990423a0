package peil.cli;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import peil.pipeline.Pipeline;
import peil.pipeline.PipelineSettings;
import peil.source.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "receive", description = "Run the job until stopped with Ctrl-C.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReceiveCommand implements Callable<Integer> {
  @Mixin private JobOptions job;

  @Option(
      names = "--group",
      paramLabel = "ID",
      description =
          "The consumer group that remembers how far the job has read. Default: peil-receiver.")
  private @Nullable String group;

  @Mixin private Terminal terminal;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (group != null && group.isBlank()) {
      throw new BadInputException("--group must not be empty");
    }
    PipelineSettings settings = job.settings(group);
    terminal.heading(
        "Decoding "
            + settings.topics().frames()
            + " with "
            + settings.job().receiver().label()
            + ". Ctrl-C stops.");
    return job.run(settings, terminal, Set.of(), List.of(), Pipeline::serve);
  }
}
