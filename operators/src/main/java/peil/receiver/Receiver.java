package peil.receiver;

import peil.frontend.Observation;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;

/**
 * Decodes frames from their samples and their link alone; the sent symbols and the true channel
 * have no way in. A receiver reuses its buffers, so each thread needs its own.
 */
public interface Receiver extends AutoCloseable {
  /** Decodes one frame of finite samples. The result depends on no earlier frame. */
  Decoded receive(ComplexVector samples, Link link);

  /** Decodes a frame that has been through a front end. */
  Decoded receive(Observation observed);

  /** Decodes with this model from the next frame on, or throws if the model does not fit. */
  void use(Model model);

  @Override
  void close();
}
