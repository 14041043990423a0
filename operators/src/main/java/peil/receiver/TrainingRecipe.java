package peil.receiver;

import java.util.List;

/**
 * How a receiver is trained: its loss, and the defaults of {@code peil train}.
 *
 * @param channels the names of those to draw from, such as EVA; none for random taps
 * @param speedsKmh to draw from; the first is also that of the validation frames
 */
public record TrainingRecipe(
    Criterion criterion,
    List<String> channels,
    List<Double> speedsKmh,
    double minSnrDb,
    double maxSnrDb,
    int frames,
    int epochs) {

  /** What training makes small. */
  public enum Criterion {
    /** The mean of |X̂ − X|. */
    SYMBOL_ERROR,
    /** Its log, with an MMSE division, for a wide range of SNR. */
    LOG_SYMBOL_ERROR,
    /**
     * The error against the true channel and CFO. The job has neither, and takes the symbols'
     * error.
     */
    CHANNEL_ERROR
  }

  public TrainingRecipe {
    channels = List.copyOf(channels);
    speedsKmh = List.copyOf(speedsKmh);
    if (speedsKmh.isEmpty() || !(minSnrDb <= maxSnrDb) || frames < 1 || epochs < 1) {
      throw new IllegalArgumentException(
          "a recipe needs a speed, a range of SNR, a frame and an epoch");
    }
  }
}
