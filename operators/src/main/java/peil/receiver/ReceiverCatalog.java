package peil.receiver;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import peil.input.BadInputException;
import peil.input.internal.Excerpt;
import peil.model.Model;
import peil.receiver.internal.Providers;
import peil.receiver.internal.SavedModelProvider;
import peil.site.SiteFaults;

/**
 * The receivers by name: peil's own, those on the class path, and those of some jars. Code comes
 * from these alone, and from a SavedModel that {@link #parse} is given; a model never names any.
 */
public final class ReceiverCatalog {
  private final Map<String, ReceiverSpec> receivers = new LinkedHashMap<>();

  private ReceiverCatalog() {}

  public static ReceiverCatalog onClassPath() {
    return withPlugins(List.of());
  }

  /** Throws a {@link BadInputException} for a jar without a receiver, or a name that is taken. */
  public static ReceiverCatalog withPlugins(List<Path> jars) {
    ReceiverCatalog catalog = new ReceiverCatalog();
    for (ReceiverKind kind : ReceiverKind.values()) {
      catalog.receivers.put(kind.label(), ReceiverSpec.of(kind));
    }
    Providers.onClassPath().forEach(provider -> catalog.add(ReceiverSpec.of(provider, null)));
    for (Path jar : jars) {
      Providers.inJar(jar).forEach(provider -> catalog.add(ReceiverSpec.of(provider, jar)));
    }
    return catalog;
  }

  /** The same class may come twice, as when a jar is on the class path too. */
  private void add(ReceiverSpec receiver) {
    ReceiverSpec earlier = receivers.putIfAbsent(receiver.label(), receiver);
    if (earlier != null
        && !(earlier.practical()
            && earlier.provider().getClass() == receiver.provider().getClass())) {
      throw new BadInputException(
          "two receivers are named '"
              + receiver.label()
              + "': "
              + earlier.origin()
              + ", and "
              + receiver.origin()
              + "; rename one");
    }
  }

  /** peil's own first. */
  public List<ReceiverSpec> all() {
    return List.copyOf(receivers.values());
  }

  /** Reads a name in either case, or {@code saved-model:DIR}. */
  public ReceiverSpec parse(String name) {
    String typed = name.strip();
    String plain = typed.toLowerCase(Locale.ROOT).replace('_', '-');
    if (plain.startsWith(SavedModelProvider.PREFIX)) {
      return ReceiverSpec.savedModel(typed.substring(SavedModelProvider.PREFIX.length()));
    }
    ReceiverSpec receiver = receivers.get(plain);
    if (receiver == null) {
      throw new IllegalArgumentException(
          "'"
              + Excerpt.name(name)
              + "' is not a receiver; use "
              + String.join(", ", receivers.keySet())
              + " or "
              + SavedModelProvider.PREFIX
              + "DIR, or add one with --plugin");
    }
    return receiver;
  }

  /** The receiver that a model names, if it is here. The model may still not fit it. */
  private Optional<ReceiverSpec> find(Model model) {
    return Optional.ofNullable(receivers.get(model.architecture()));
  }

  /**
   * The receiver that a model is for; throws an {@link IllegalArgumentException} unless it fits
   * one.
   */
  public ReceiverSpec forModel(Model model) {
    ReceiverSpec receiver =
        find(model)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the model is for '"
                            + Excerpt.name(model.architecture())
                            + "', which is not a receiver here; a plug-in needs --plugin JAR"));
    receiver.check(model);
    return receiver;
  }

  /**
   * As {@link #forModel}, but passes a model that may be for a plug-in that only another process
   * has.
   */
  public void checkIfKnown(Model model) {
    SiteFaults.check(model.site());
    if (find(model).isPresent() || !Providers.isName(model.architecture())) {
      forModel(model);
    }
  }
}
