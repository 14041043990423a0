package peil.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model's site profile: a {@code site} record on the metrics topic. What was not found is null or
 * empty. Frequencies are from the radio's centre, and powers are against the cell's own signal.
 *
 * @param stream null for a model in a file
 * @param frame the index of the stream's latest frame, if there was one
 * @param findings each thing that is amiss, in words
 * @param paths those too early or too late for the estimators
 * @param noiseDb in one resource element
 */
public record SiteReport(
    @Nullable String stream,
    long modelVersion,
    @Nullable Long frame,
    List<String> findings,
    @Nullable Double iqGainDb,
    @Nullable Double iqPhaseDeg,
    List<Tone> spurs,
    List<Cell> neighbours,
    List<Tap> paths,
    @Nullable Double impulsesPerSecond,
    @Nullable Double impulseUs,
    @Nullable Double impulsePowerDb,
    @Nullable Double amplifierBackoffDb,
    @Nullable Double linewidthHz,
    List<Band> noiseBands,
    @Nullable Double noiseDb,
    @Nullable Double dopplerHz,
    List<Tap> delayProfile,
    @Nullable String job) {
  public static final String TYPE = "site";

  /** The findings in one line. */
  public String summary() {
    return findings.isEmpty() ? "no fault" : String.join("; ", findings);
  }

  /** A spur. */
  public record Tone(double hz, double powerDb) {}

  /** A neighbour, whose radio frames begin {@code timingUs} after ours. */
  public record Cell(int cellId, double powerDb, double timingUs, double cfoHz, int ports) {}

  /** The power at a delay from the start of the frame. */
  public record Tap(double delayUs, double powerDb) {}

  /** Noise over a band; {@code powerDb} is that of all of it. */
  public record Band(double hz, double widthHz, double powerDb) {}
}
