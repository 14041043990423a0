package peil.sampling;

import java.io.IOException;
import java.util.Optional;
import peil.ofdm.ComplexVector;

/** Samples that can be read once, in order. */
public interface SampleSource {
  /** Fills the start of a vector, and returns how far. Less than all of it means the end. */
  int read(ComplexVector samples) throws IOException;

  /**
   * Takes the earliest discontinuity that is not yet taken. Each is there once its sample has been
   * read.
   */
  default Optional<Discontinuity> nextDiscontinuity() {
    return Optional.empty();
  }
}
