package peil.options.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import peil.input.BadInputException;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.receiver.ReceiverSpec;

/** Reads the model files that options name, and turns what is wrong with one into bad input. */
public final class ModelFiles {
  private ModelFiles() {}

  public static Model forReceiver(Path file, ReceiverSpec receiver) {
    // A receiver without weights takes a site profile that was learned for it, and nothing else.
    if (!receiver.learned() && !isProfileFor(file, receiver)) {
      throw new BadInputException(
          "--model needs a learned receiver, and "
              + receiver.label()
              + " is none; it takes only a site profile that was learned with it");
    }
    return read(file, receiver::check);
  }

  /** Whether a file holds a site profile for a receiver without weights. */
  public static boolean isProfileFor(Path file, ReceiverSpec receiver) {
    try {
      return !receiver.learned()
          && Files.isRegularFile(file)
          && ModelCodec.read(file).architecture().equals(receiver.label());
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  /** {@code check} throws an {@link IllegalArgumentException} for a model that will not do. */
  public static Model read(Path file, Consumer<Model> check) {
    try {
      Model model = ModelCodec.read(file);
      check.accept(model);
      return model;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
