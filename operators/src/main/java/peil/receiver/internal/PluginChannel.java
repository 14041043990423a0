package peil.receiver.internal;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import peil.frontend.Pilots;
import peil.input.BadInputException;
import peil.input.internal.Excerpt;
import peil.model.Model;
import peil.receiver.ChannelEstimator;
import peil.receiver.ReceiverProvider;

/**
 * Stands between peil and a plug-in's estimator. That starts from a grid of zeros; what is no
 * number in its estimate becomes zero, so that the job's figures stay numbers; and its failure is
 * reported under its name, as a {@link BadInputException}.
 */
public final class PluginChannel implements ChannelEstimator {
  /** Far above any symbol's, with pilots at unit power, and small enough to square. */
  private static final double MOST_ENERGY = 1e12;

  private final ReceiverProvider provider;
  private final ChannelEstimator estimator;

  public PluginChannel(ReceiverProvider provider, Supplier<ChannelEstimator> open) {
    this.provider = provider;
    estimator = attempt(provider, () -> "to open its estimator", open);
  }

  /** Runs a plug-in's code; {@code action} completes "failed". */
  public static <T> T attempt(
      ReceiverProvider provider, Supplier<String> action, Supplier<T> work) {
    try {
      return Objects.requireNonNull(work.get(), "it returned null");
    } catch (RuntimeException | LinkageError e) {
      String place =
          Stream.of(e.getStackTrace())
              .takeWhile(call -> !call.getClassName().equals(PluginChannel.class.getName()))
              .filter(call -> !call.getClassName().matches("(java|jdk|org\\.tensorflow|peil)\\..*"))
              .findFirst()
              .map(call -> " at " + call.getFileName() + ":" + call.getLineNumber())
              .orElse("");
      String cause =
          e instanceof IllegalArgumentException && e.getMessage() != null
              ? e.getMessage()
              : e.toString();
      throw new BadInputException(
          "the receiver "
              + provider.name()
              + " failed "
              + action.get()
              + place
              + ": "
              + Excerpt.message(cause.lines().findFirst().orElse("")),
          e);
    }
  }

  @Override
  public Estimates estimate(List<Pilots> frames) {
    Supplier<String> action =
        () -> "on a frame of " + frames.get(0).pattern().bandwidth().prb() + " PRB";
    Estimates estimates = attempt(provider, action, () -> estimator.estimate(frames));
    return (frame, channel) -> {
      for (int symbol = 0; symbol < channel.rows(); symbol++) {
        channel.row(symbol).clear();
      }
      double cfoHz = attempt(provider, action, () -> estimates.write(frame, channel));
      for (int symbol = 0; symbol < channel.rows(); symbol++) {
        if (!(channel.row(symbol).energy() < MOST_ENERGY)) {
          channel.row(symbol).clear();
        }
      }
      return Float.isFinite((float) cfoHz) ? cfoHz : 0;
    };
  }

  @Override
  public void use(Model model) {
    estimator.use(model);
  }

  @Override
  public long modelVersion() {
    return estimator.modelVersion();
  }

  @Override
  public void close() {
    estimator.close();
  }
}
