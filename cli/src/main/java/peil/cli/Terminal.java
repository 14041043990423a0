package peil.cli;

import java.util.Arrays;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import peil.message.Json;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's output: text for people, or with {@code --json} nothing but JSON Lines. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Terminal {
  @Option(
      names = "--json",
      order = 1000,
      description = "Write JSON Lines to standard output, and all else to standard error.")
  private boolean json;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Users' text may hold line breaks or escape sequences, which must not reach a terminal. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]", "?");
  }

  /** A result: as JSON, or as the given lines. */
  void result(String type, Record fields, String... lines) {
    if (json) {
      command.commandLine().getOut().println(Json.write(type, fields));
    } else {
      Arrays.stream(lines).forEach(this::note);
    }
  }

  /** A line that only belongs with the text form of results. */
  void heading(String line) {
    if (!json) {
      note(line);
    }
  }

  /** A line for people, which {@code --json} moves to standard error. */
  void note(String line) {
    (json ? command.commandLine().getErr() : command.commandLine().getOut())
        .println(printable(line));
  }

  void warn(String line) {
    command.commandLine().getErr().println("peil: " + printable(line));
  }

  /** A bar on standard error, which shows only on a terminal and goes when it is closed. */
  @SuppressWarnings("SystemConsoleNull") // On JDK 22 to 24 the bar also shows in a pipe.
  ProgressBar progress(String task, long steps) {
    ProgressBarBuilder bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(steps)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(200)
            .setMaxRenderedLength(80)
            .clearDisplayOnFinish();
    if (System.console() == null) {
      bar.setConsumer(new DelegatingProgressBarConsumer(line -> {}, 80));
    }
    return bar.build();
  }
}
