package peil.options;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;
import peil.input.BadInputException;
import peil.model.Model;
import peil.options.internal.ModelFiles;
import peil.receiver.ReceiverCatalog;
import peil.receiver.ReceiverKind;
import peil.receiver.ReceiverSpec;

/** Turns what is wrong with an option into bad input. */
public final class Checks {
  private Checks() {}

  public static int range(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new BadInputException(
          option + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }

  /** A time from a hundredth of a second to a day. */
  public static Duration seconds(String option, double seconds) {
    if (!(seconds >= 0.01 && seconds <= 86_400)) {
      throw new BadInputException(option + " must be from 0.01 to 86400, not " + seconds);
    }
    return Duration.ofMillis(Math.round(1000 * seconds));
  }

  /** Builds a value whose constructor checks what the user gave. */
  public static <T> T valid(Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Reads a model file for a receiver. */
  public static Model model(Path file, ReceiverKind receiver) {
    return ModelFiles.forReceiver(file, ReceiverSpec.of(receiver));
  }

  /** Reads a model file for whichever receiver on the class path it names. */
  public static Model model(Path file) {
    return ModelFiles.read(file, ReceiverCatalog.onClassPath()::forModel);
  }
}
