package peil.cli;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.receiver.ReceiverSpec;
import peil.scenario.Scenario;
import peil.stream.DecoderSettings;

/** What a command can tell about a plug-in before it starts. */
final class ReceiverChecks {
  private ReceiverChecks() {}

  static void bandwidths(List<ReceiverSpec> receivers, Collection<Bandwidth> bandwidths) {
    for (ReceiverSpec receiver : receivers) {
      for (Bandwidth bandwidth : bandwidths) {
        receiver
            .whyNot(bandwidth)
            .ifPresent(
                reason -> {
                  throw new BadInputException(reason);
                });
      }
    }
  }

  static void bandwidths(DecoderSettings decoder, Scenario scenario) {
    bandwidths(
        decoder.all(),
        scenario.streams().stream().map(stream -> stream.link().bandwidth()).distinct().toList());
  }

  /** Warns of each learned receiver that has neither this model nor a shipped one. */
  static void weights(List<ReceiverSpec> receivers, @Nullable Model model, Terminal terminal) {
    receivers.stream()
        .distinct()
        .filter(ReceiverSpec::learned)
        .filter(receiver -> model == null || !model.architecture().equals(receiver.label()))
        .filter(receiver -> receiver.learner().shippedModel().isEmpty())
        .forEach(
            receiver ->
                terminal.warn(
                    receiver.label()
                        + " ships no model, so it starts untrained; `peil train` makes one for"
                        + " --model"));
  }

  static void weights(DecoderSettings decoder, Terminal terminal) {
    weights(
        decoder.all(),
        decoder.model() == null ? null : decoder.startingModel().orElseThrow(),
        terminal);
  }
}
