package peil.tensor;

import org.tensorflow.Graph;
import org.tensorflow.Session;
import org.tensorflow.Tensor;
import peil.tensor.internal.Graphs;
import peil.tensor.internal.SessionSettings;

/** Opens TensorFlow sessions and reads their results. */
public final class Sessions {
  private Sessions() {}

  /**
   * On the CPU, a session computes on the calling thread. Handing such small operations to a pool
   * costs more than they do, and one thread adds up in the same order on every run.
   */
  public static Session open(Graph graph, Device device) {
    return new Session(graph, SessionSettings.of(device).build());
  }

  /** Loads the native library and runs a first, trivial graph. */
  public static void load() {
    Graphs.start();
  }

  /** Copies a float tensor into {@code target} at {@code at}, and returns its size. */
  public static int read(Tensor tensor, float[] target, int at) {
    int size = (int) tensor.size();
    tensor.asRawTensor().data().asFloats().read(target, at, size);
    return size;
  }
}
