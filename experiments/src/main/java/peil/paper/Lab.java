package peil.paper;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.channel.Profile;
import peil.experiment.Ensemble;
import peil.experiment.TrainingSet;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;
import peil.receiver.ReceiverKind;
import peil.tensor.Device;

/**
 * The settings that the paper's experiments share.
 *
 * @param quick whether to take far fewer frames and steps, for a look at the shapes
 * @param progress told what is being worked on
 */
public record Lab(long seed, boolean quick, Device device, Consumer<String> progress) {
  /** The paper's learned receivers. */
  static final List<ReceiverKind> LEARNED =
      List.of(ReceiverKind.PEIL_GAUSSIAN, ReceiverKind.SUPERVISED, ReceiverKind.SUPERVISED_AGM);

  /** Those, the paper's two bounds, and two receivers that the paper lacks. */
  static final List<ReceiverKind> ALL =
      Stream.concat(
              LEARNED.stream(),
              Stream.of(
                  ReceiverKind.ORACLE_LS,
                  ReceiverKind.ORACLE,
                  ReceiverKind.LMMSE,
                  ReceiverKind.PEIL_WIENER))
          .toList();

  /** Frames for each point. */
  int frames() {
    return quick ? 100 : 2000;
  }

  static Ensemble ensemble(Profile profile, double speedKmh, double snrDb) {
    return Ensemble.of(Bandwidth.PRB_50, Modulation.QAM16, profile, speedKmh, snrDb);
  }

  /** Frames to train on. They have 25 PRB, which halves the time and the memory. */
  TrainingSet trainingSet(
      int frames, Profile profile, double speedKmh, double minSnrDb, double maxSnrDb) {
    return new TrainingSet(
        frames,
        List.of(Bandwidth.PRB_25),
        Modulation.QAM16,
        List.of(profile),
        List.of(speedKmh),
        minSnrDb,
        maxSnrDb,
        seed);
  }

  /** The SER of a receiver, with this model or else its shipped one. */
  double ser(ReceiverKind kind, @Nullable Model model, Ensemble ensemble) {
    try (TruthComparison comparison = new TruthComparison(this, kind, model)) {
      return comparison.measure(ensemble, OptionalDouble.empty()).ser();
    }
  }
}
