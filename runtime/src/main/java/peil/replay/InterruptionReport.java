package peil.replay;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import peil.sampling.Interruption;

/**
 * An {@link Interruption} of a stream.
 *
 * @param seconds where {@code sample} lies in the recording
 * @param missingSamples null where that is not known
 * @param frame the index from which the frames go on, or null if they do not yet
 */
public record InterruptionReport(
    String stream,
    String kind,
    long sample,
    double seconds,
    @Nullable Long missingSamples,
    double retunedHz,
    @Nullable Long frame,
    String message) {
  public static final String TYPE = "interruption";

  /** Timing wanders by this much while a cell is away. */
  private static final double NO_GAP_SECONDS = 5e-6;

  static InterruptionReport of(String stream, Interruption event, double sampleRateHz) {
    double seconds = event.sample() / sampleRateHz;
    boolean goesOn = event.frame() >= 0;
    return new InterruptionReport(
        stream,
        event.kind().name().toLowerCase(Locale.ROOT),
        event.sample(),
        seconds,
        event.exact() ? (Long) event.missingSamples() : null,
        event.retunedHz(),
        goesOn ? (Long) event.frame() : null,
        String.format(
            Locale.ROOT,
            "%s sample %d (%.4f s), %s; %s",
            event.kind() == Interruption.Kind.DECLARED
                    || event.kind() == Interruption.Kind.DISCONNECTED
                ? "at"
                : "near",
            event.sample(),
            seconds,
            cause(event, sampleRateHz),
            goesOn
                ? "the frames go on at index " + event.frame()
                : "there are no frames from there"));
  }

  /** Its message, after its stream where there may be several. */
  public String warning(boolean namesStream) {
    return (namesStream ? stream + ": " : "") + message;
  }

  private static String cause(Interruption event, double sampleRateHz) {
    boolean gap =
        event.frame() >= 0 && Math.abs(event.missingSamples()) > NO_GAP_SECONDS * sampleRateHz;
    String also = gap ? ", and " + gap(event, sampleRateHz) : "";
    return switch (event.kind()) {
      case GAP -> gap(event, sampleRateHz);
      case LOST_BYTE -> "a byte or a value is lost, which put I and Q out of step" + also;
      case DISCONNECTED -> "the connection was dropped" + also;
      case DROPOUT ->
          event.frame() < 0
              ? "the samples stop changing"
              : amount(event, sampleRateHz)
                  + " are all the same, as when a driver fills in for lost ones";
      case CARRIER_STEP ->
          String.format(Locale.ROOT, "the carrier steps by %+.0f Hz", -event.retunedHz()) + also;
      case LOST -> "the cell is lost";
      case FOUND -> "the cell is back" + also;
      case DECLARED ->
          event.retunedHz() == 0
              ? "a gap is declared: " + gap(event, sampleRateHz)
              : String.format(Locale.ROOT, "the radio was retuned by %+.0f Hz", event.retunedHz())
                  + also;
    };
  }

  private static String amount(Interruption event, double sampleRateHz) {
    long samples = Math.abs(event.missingSamples());
    return String.format(
        Locale.ROOT, "%d samples (%.3f ms)", samples, 1e3 * samples / sampleRateHz);
  }

  private static String gap(Interruption event, double sampleRateHz) {
    String amount = amount(event, sampleRateHz);
    return event.missingSamples() < 0
        ? "the signal falls back by " + amount + ", as when samples are repeated or put in"
        : amount + " are missing" + (event.exact() ? "" : ", or whole radio frames more");
  }
}
