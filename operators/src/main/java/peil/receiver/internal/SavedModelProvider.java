package peil.receiver.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import peil.frontend.Pilots;
import peil.input.BadInputException;
import peil.input.internal.Excerpt;
import peil.ofdm.Bandwidth;
import peil.ofdm.PilotPattern;
import peil.receiver.ChannelEstimator;
import peil.receiver.ReceiverProvider;
import peil.tensor.Device;

/** {@code saved-model:DIR}: a TensorFlow SavedModel as a frozen estimator. */
public final class SavedModelProvider implements ReceiverProvider {
  public static final String PREFIX = "saved-model:";
  private static final String GRAPH_FILE = "saved_model.pb";

  /** The name goes into every record of the symbols and metrics topics. */
  private static final int MAX_NAME_CHARACTERS = 1000;

  private final String name;
  private final Path folder;
  private final Set<Bandwidth> bandwidths = EnumSet.noneOf(Bandwidth.class);

  /** Loads the model and tries it at each bandwidth, or throws a {@link BadInputException}. */
  public SavedModelProvider(String name, Path path) {
    if (name.length() > MAX_NAME_CHARACTERS) {
      throw new BadInputException(
          "a receiver's name has at most " + MAX_NAME_CHARACTERS + " characters");
    }
    this.name = name;
    folder = path.endsWith(GRAPH_FILE) ? path.resolveSibling("").toAbsolutePath() : path;
    if (!Files.isRegularFile(folder.resolve(GRAPH_FILE))
        && !Files.isRegularFile(folder.resolve(GRAPH_FILE + "txt"))) {
      throw new BadInputException(
          path
              + (!Files.exists(path)
                  ? ": no such folder"
                  : " is not a SavedModel, which is a folder with "
                      + GRAPH_FILE
                      + "; in Keras, model.export(DIR) writes one"));
    }
    try (SavedModelChannel model = new SavedModelChannel(folder, Device.CPU)) {
      findBandwidths(model);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(path + ": " + Excerpt.message(String.valueOf(e.getMessage())), e);
    }
  }

  /**
   * A network that pools along frequency may take only some widths, whatever its signature says.
   */
  private void findBandwidths(SavedModelChannel model) {
    IllegalArgumentException failure = null;
    for (Bandwidth bandwidth : Bandwidth.values()) {
      if (model.signature().subcarriers() < 0
          || model.signature().subcarriers() == bandwidth.subcarriers()) {
        PilotPattern pattern = new PilotPattern(bandwidth, 0);
        try {
          model.estimate(Collections.nCopies(2, new Pilots(pattern, pattern.newGrid())));
          bandwidths.add(bandwidth);
        } catch (IllegalArgumentException e) {
          failure = failure == null ? e : failure;
        }
      }
    }
    if (bandwidths.isEmpty()) {
      throw Objects.requireNonNull(failure);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public ChannelEstimator estimator(Device device) {
    return new SavedModelChannel(folder, device);
  }

  @Override
  public Set<Bandwidth> bandwidths() {
    return Collections.unmodifiableSet(bandwidths);
  }

  @Override
  public boolean usesTensorFlow() {
    return true;
  }
}
