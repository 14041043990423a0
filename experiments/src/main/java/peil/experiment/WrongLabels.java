package peil.experiment;

import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import peil.channel.Seeds;
import peil.message.Frame;
import peil.ofdm.internal.SentSymbols;

/** Spoils the labels that training is given, to see whether it comes to harm. */
public final class WrongLabels {
  private WrongLabels() {}

  /** Replaces this share of each frame's labels with random symbols. */
  public static Function<Frame, byte @Nullable []> partlyRandom(double share, long seed) {
    UniformRandomProvider random = Seeds.random(seed, "wrong-labels");
    return frame -> {
      byte[] sent = frame.sentSymbols();
      if (sent == null || share == 0) {
        return sent;
      }
      byte[] labels = sent.clone();
      for (int i : SentSymbols.map(frame.link(), sent).sharedData()) {
        if (random.nextDouble() < share) {
          labels[i] = (byte) random.nextInt(frame.link().modulation().order());
        }
      }
      return labels;
    };
  }
}
