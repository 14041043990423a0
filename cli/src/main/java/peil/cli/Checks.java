package peil.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.receiver.ReceiverKind;
import peil.source.BadInputException;

/** Turns what is wrong with an option into bad input. */
final class Checks {
  private Checks() {}

  static int range(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new BadInputException(
          option + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }

  /** Builds a value whose constructor checks what the user gave. */
  static <T> T valid(Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Reads a model file for a receiver. */
  static Model model(Path file, ReceiverKind receiver) {
    if (!receiver.learned()) {
      throw new BadInputException(
          "--model needs a learned receiver, and " + receiver.label() + " is none");
    }
    try {
      Model model = ModelCodec.read(file);
      receiver.check(model);
      return model;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
