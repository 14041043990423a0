package peil.experiment;

import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.model.Model;
import peil.receiver.ReceiverKind;

/** A receiver under test, with the most rounds of refinement that it may take. */
public record Contender(ReceiverKind kind, int refine) {
  public Contender {
    ReceiverKind.checkRefine(refine);
  }

  /** Each practical receiver with each number of rounds. The bounds have none. */
  public static List<Contender> of(List<ReceiverKind> kinds, List<Integer> rounds) {
    return kinds.stream()
        .flatMap(
            kind ->
                rounds.stream()
                    .map(ReceiverKind::checkRefine)
                    .map(n -> new Contender(kind, kind.practical() ? n : 0)))
        .distinct()
        .toList();
  }

  /** The model, if it is for this receiver. */
  public @Nullable Model own(@Nullable Model model) {
    return model != null && model.architecture().equals(kind.label()) ? model : null;
  }

  @Override
  public String toString() {
    return kind.label() + (refine == 0 ? "" : " +" + refine);
  }

  public static List<Contender> unrefined(List<ReceiverKind> kinds) {
    return of(kinds, List.of(0));
  }
}
