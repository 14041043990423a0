package peil.options;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import peil.input.BadInputException;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.receiver.ReceiverKind;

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
    if (!receiver.learned()) {
      throw new BadInputException(
          "--model needs a learned receiver, and " + receiver.label() + " is none");
    }
    return model(file, unused -> receiver);
  }

  /** Reads a model file for whichever receiver it names. */
  public static Model model(Path file) {
    return model(file, ReceiverKind::parse);
  }

  private static Model model(Path file, Function<String, ReceiverKind> receiver) {
    try {
      Model model = ModelCodec.read(file);
      receiver.apply(model.architecture()).check(model);
      return model;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
