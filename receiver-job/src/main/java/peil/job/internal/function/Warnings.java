package peil.job.internal.function;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.flink.util.OutputTag;
import org.slf4j.LoggerFactory;
import peil.job.internal.state.Codecs;
import peil.message.Json;
import peil.message.Warning;

/** Gives each cause one warning in a subtask's life, on the metrics topic and in the log. */
public final class Warnings {
  public static final OutputTag<Warning> TAG =
      new OutputTag<>("warnings", Codecs.WARNING.typeInfo());

  private final String job;
  private final Set<String> causes = new HashSet<>();

  Warnings(String job) {
    this.job = job;
  }

  /** The warning to write, unless its cause has had one. */
  Optional<Warning> once(String stream, String cause, Supplier<String> message) {
    if (!causes.add(cause)) {
      return Optional.empty();
    }
    Warning warning = new Warning(stream, cause, message.get(), job);
    LoggerFactory.getLogger(Warnings.class).warn("{}", Json.write(Warning.TYPE, warning));
    return Optional.of(warning);
  }
}
