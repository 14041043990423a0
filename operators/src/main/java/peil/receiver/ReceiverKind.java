package peil.receiver;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import peil.equalizer.Refiner;
import peil.estimator.Architecture;
import peil.input.internal.Excerpt;
import peil.model.Model;
import peil.tensor.Device;

/**
 * peil's own receivers; a {@link ReceiverCatalog} has plug-ins too. The practical ones run
 * anywhere, and the others only in an evaluation.
 */
public enum ReceiverKind {
  PEIL_WIENER(Architecture.WIENER.label()),
  PEIL_GAUSSIAN(Architecture.GAUSSIAN.label()),
  SUPERVISED(Architecture.SUPERVISED.label()),
  SUPERVISED_AGM(Architecture.SUPERVISED_AGM.label()),
  LS("ls"),
  LMMSE("lmmse"),
  LMMSE_GENIE("lmmse-genie"),
  ORACLE_LS("oracle-ls"),
  ORACLE("oracle");

  private final String label;

  ReceiverKind(String label) {
    this.label = label;
  }

  /** Reads a name, in either case. */
  public static ReceiverKind parse(String name) {
    for (ReceiverKind kind : values()) {
      if (kind.label.equalsIgnoreCase(name.strip().replace('_', '-'))) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "'"
            + Excerpt.name(name)
            + "' is not a receiver; use "
            + Arrays.stream(values()).map(ReceiverKind::label).collect(Collectors.joining(", ")));
  }

  /** The name in commands and in results. */
  public String label() {
    return label;
  }

  /** Whether it needs nothing but samples. */
  public boolean practical() {
    return this != LMMSE_GENIE && this != ORACLE_LS && this != ORACLE;
  }

  /** Whether it has a model. */
  public boolean learned() {
    return ReceiverSpec.of(this).learned();
  }

  /** The network of a learned receiver. */
  public Architecture architecture() {
    return Arrays.stream(Architecture.values())
        .filter(each -> each.label().equals(label))
        .findAny()
        .orElseThrow(() -> new IllegalArgumentException(label + " takes no model"));
  }

  /** Throws an {@link IllegalArgumentException} unless {@link #open} would take this model. */
  public void check(@Nullable Model model) {
    ReceiverSpec.of(this).check(model);
  }

  /** Opens a practical receiver; a learned one with its shipped model. */
  public Receiver open() {
    return open(null);
  }

  /** Opens a practical receiver; a learned one with this model, or else with the shipped one. */
  public Receiver open(@Nullable Model model) {
    return open(model, 0);
  }

  /** The same, with up to so many rounds of decision feedback for each frame. */
  public Receiver open(@Nullable Model model, int refine) {
    return open(model, refine, Device.CPU);
  }

  /** The same, with a learned receiver's graph on this device. */
  public Receiver open(@Nullable Model model, int refine, Device device) {
    return ReceiverSpec.of(this).open(model, refine, device);
  }

  /** Returns a number of rounds, or throws an {@link IllegalArgumentException}. */
  public static int checkRefine(int refine) {
    if (refine < 0 || refine > Refiner.MAX_ROUNDS) {
      throw new IllegalArgumentException(
          "--refine takes 0 to " + Refiner.MAX_ROUNDS + " rounds, not " + refine);
    }
    return refine;
  }

  /**
   * Opens the channel estimator of a practical receiver, taking the model as {@link #open} does.
   */
  public ChannelEstimator estimator(@Nullable Model model, Device device) {
    return ReceiverSpec.of(this).estimator(model, device);
  }
}
