package peil.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import peil.options.GroupOption;
import peil.pipeline.PipelineSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "receive", description = "Run the job until stopped with Ctrl-C.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReceiveCommand implements Callable<Integer> {
  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep checkpoints and the embedded broker's data here, and resume from them.")
  private @Nullable Path stateFolder;

  @Mixin private RunOptions run;
  @Mixin private GroupOption group;
  @Mixin private Terminal terminal;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PipelineSettings settings = run.settings(group.name(run.kafka), stateFolder);
    return run.run(
        settings,
        terminal,
        Set.of(),
        List.of(),
        (pipeline, stop) -> {
          terminal.heading(
              "Decoding "
                  + settings.topics().frames()
                  + " with "
                  + settings.job().decoder().receiver().label()
                  + ". Ctrl-C stops.");
          return pipeline.serve(stop);
        });
  }
}
