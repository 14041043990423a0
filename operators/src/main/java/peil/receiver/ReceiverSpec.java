package peil.receiver;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import peil.estimator.Architecture;
import peil.input.BadInputException;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.receiver.internal.PluginChannel;
import peil.receiver.internal.Providers;
import peil.receiver.internal.SavedModelProvider;
import peil.site.SiteFaults;
import peil.tensor.Device;

/**
 * One receiver of a {@link ReceiverCatalog}. It is serialised as its name and where its code lies,
 * and finds its provider again on the other side. Two are equal if their names are.
 */
public final class ReceiverSpec implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String label;
  private final boolean practical;

  /** The absolute path of its jar or its SavedModel; null on the class path. */
  private final @Nullable String location;

  private transient @Nullable ReceiverProvider provider;

  private ReceiverSpec(
      String label,
      boolean practical,
      @Nullable Path location,
      @Nullable ReceiverProvider provider) {
    this.label = label;
    this.practical = practical;
    this.location = location == null ? null : location.toAbsolutePath().toString();
    this.provider = provider;
  }

  public static ReceiverSpec of(ReceiverKind kind) {
    return new ReceiverSpec(kind.label(), kind.practical(), null, null);
  }

  public static ReceiverSpec of(Architecture architecture) {
    return of(ReceiverKind.parse(architecture.label()));
  }

  static ReceiverSpec of(ReceiverProvider provider, @Nullable Path location) {
    return new ReceiverSpec(provider.name(), true, location, provider);
  }

  static ReceiverSpec savedModel(String folder) {
    if (folder.isEmpty()) {
      throw new IllegalArgumentException(
          "give the model's folder, as in " + SavedModelProvider.PREFIX + "DIR");
    }
    // A shell expands no ~ in the middle of a word.
    Path path =
        Path.of(
            folder.startsWith("~/")
                ? System.getProperty("user.home") + folder.substring(1)
                : folder);
    return of(new SavedModelProvider(SavedModelProvider.PREFIX + folder, path), path);
  }

  /** The name in commands and in results. */
  public String label() {
    return label;
  }

  /** Which of peil's own it is; throws an {@link IllegalArgumentException} for another. */
  public ReceiverKind kind() {
    return ReceiverKind.parse(label);
  }

  public boolean is(ReceiverKind kind) {
    return kind.label().equals(label);
  }

  /** Whether it needs nothing but samples. The others run only in an evaluation. */
  public boolean practical() {
    return practical;
  }

  /** Whether it is not one of peil's own. */
  public boolean plugin() {
    return practical && !Providers.isOwn(provider());
  }

  /** Whether it has weights. */
  public boolean learned() {
    return practical && provider() instanceof LearnedReceiverProvider;
  }

  public boolean usesTensorFlow() {
    return practical && provider().usesTensorFlow();
  }

  /** The provider of a learned receiver. */
  public LearnedReceiverProvider learner() {
    if (practical && provider() instanceof LearnedReceiverProvider learner) {
      return learner;
    }
    throw new IllegalArgumentException(label + " takes no model");
  }

  /** Throws an {@link IllegalArgumentException} unless {@link #open} would take this model. */
  public void check(@Nullable Model model) {
    if (!practical) {
      throw new IllegalArgumentException(
          label + " is told the truth about the channel, so it runs only in `peil evaluate`");
    }
    if (model != null) {
      model.require(label, learned() || !model.layout().isEmpty() ? learner().layout() : List.of());
      SiteFaults.check(model.site());
    }
  }

  /** Why it cannot decode frames of a bandwidth; empty if it can. */
  public Optional<String> whyNot(Bandwidth bandwidth) {
    if (!practical || provider().bandwidths().contains(bandwidth)) {
      return Optional.empty();
    }
    return Optional.of(
        label
            + " takes frames of "
            + provider().bandwidths().stream()
                .sorted()
                .map(each -> String.valueOf(each.prb()))
                .collect(Collectors.joining(", "))
            + " PRB, not of "
            + bandwidth.prb());
  }

  /** Opens the estimator; a learned one with this model, or else with its starting one. */
  public ChannelEstimator estimator(@Nullable Model model, Device device) {
    check(model);
    Supplier<ChannelEstimator> open =
        () ->
            model != null && learned()
                ? learner().estimator(model, device)
                : provider().estimator(usesTensorFlow() ? device : Device.CPU);
    return plugin() ? new PluginChannel(provider(), open) : open.get();
  }

  /** Opens the receiver likewise, with up to so many rounds of decision feedback for each frame. */
  public Receiver open(@Nullable Model model, int refine, Device device) {
    ReceiverKind.checkRefine(refine);
    Receiver receiver = Receiver.of(estimator(model, device), refine);
    if (model != null) {
      receiver.use(model);
    }
    return receiver;
  }

  synchronized ReceiverProvider provider() {
    if (provider == null) {
      provider = findProvider();
    }
    return provider;
  }

  private ReceiverProvider findProvider() {
    if (location != null && label.startsWith(SavedModelProvider.PREFIX)) {
      return new SavedModelProvider(label, Path.of(location));
    }
    return (location == null ? Providers.onClassPath() : Providers.inJar(Path.of(location)))
        .stream()
            .filter(each -> each.name().equals(label))
            // Ours keep their names beside a jar that claims one.
            .max(Comparator.comparing(Providers::isOwn))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the receiver "
                            + label
                            + " is not in "
                            + Objects.requireNonNullElse(location, "this process's class path")
                            + "; every process of the job needs its jar"));
  }

  /** Where it comes from, for a message. */
  String origin() {
    return !plugin()
        ? "peil's own"
        : provider().getClass().getName()
            + (location == null ? " on the class path" : " in " + location);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ReceiverSpec that && label.equals(that.label);
  }

  @Override
  public int hashCode() {
    return label.hashCode();
  }

  @Override
  public String toString() {
    return label;
  }
}
