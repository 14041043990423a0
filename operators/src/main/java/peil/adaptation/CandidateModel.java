package peil.adaptation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.model.Binary;
import peil.model.Model;
import peil.training.Adam;

/**
 * The weights under training, with their optimiser. They run ahead of the published model, so that
 * gains too small to prove on one window add up. Neither part changes once it is here.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CandidateModel(float[] weights, Adam adam) {
  static CandidateModel of(Model model) {
    float[] weights = model.weights();
    return new CandidateModel(weights, new Adam(weights.length));
  }

  void write(DataOutput out) throws IOException {
    Binary.writeFloats(weights, out);
    adam.write(out);
  }

  static CandidateModel read(DataInput in) throws IOException {
    return new CandidateModel(Binary.readFloats(in), Adam.read(in));
  }
}
