package peil.experiment;

import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.model.Model;
import peil.receiver.ReceiverKind;
import peil.receiver.ReceiverSpec;

/** A receiver under test, with the most rounds of refinement that it may take. */
public record Contender(ReceiverSpec receiver, int refine) {
  public Contender {
    ReceiverKind.checkRefine(refine);
  }

  public Contender(ReceiverKind kind, int refine) {
    this(ReceiverSpec.of(kind), refine);
  }

  /** Each practical receiver with each number of rounds. The bounds have none. */
  public static List<Contender> ofEach(List<ReceiverSpec> receivers, List<Integer> rounds) {
    return receivers.stream()
        .flatMap(
            receiver ->
                rounds.stream()
                    .map(ReceiverKind::checkRefine)
                    .map(n -> new Contender(receiver, receiver.practical() ? n : 0)))
        .distinct()
        .toList();
  }

  /** The same, for peil's own. */
  public static List<Contender> of(List<ReceiverKind> kinds, List<Integer> rounds) {
    return ofEach(kinds.stream().map(ReceiverSpec::of).toList(), rounds);
  }

  public static List<Contender> unrefined(List<ReceiverKind> kinds) {
    return of(kinds, List.of(0));
  }

  /** As {@link #receiver}, which must be no plug-in. */
  public ReceiverKind kind() {
    return receiver.kind();
  }

  /** The model, if it is for this receiver. */
  public @Nullable Model own(@Nullable Model model) {
    return model != null && model.architecture().equals(receiver.label()) ? model : null;
  }

  @Override
  public String toString() {
    return receiver.label() + (refine == 0 ? "" : " +" + refine);
  }
}
