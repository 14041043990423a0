package peil.options.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.receiver.ReceiverCatalog;
import peil.receiver.ReceiverKind;
import peil.receiver.ReceiverSpec;
import picocli.CommandLine.Option;

/** Jars that add receivers. */
public final class PluginOption {
  /** For the description of an option that takes receivers. */
  public static final String OTHERS = "saved-model:DIR, or a name from --plugin";

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "Add the receivers of this jar. It may be given several times.")
  private @Nullable List<Path> jars;

  private @Nullable ReceiverCatalog catalog;
  private final Map<String, ReceiverSpec> parsed = new HashMap<>();

  /** The names that a shell completes. */
  public static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(ReceiverKind.values()).map(ReceiverKind::label).iterator();
    }
  }

  public ReceiverCatalog catalog() {
    if (catalog == null) {
      catalog = ReceiverCatalog.withPlugins(Objects.requireNonNullElse(jars, List.of()));
    }
    return catalog;
  }

  /** Reads the value of an option. */
  public ReceiverSpec receiver(String option, String name) {
    try {
      return parsed.computeIfAbsent(name, catalog()::parse);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  public List<ReceiverSpec> receivers(String option, List<String> names) {
    catalog();
    return names.stream().map(name -> receiver(option, name)).toList();
  }
}
