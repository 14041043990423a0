package peil.tensor;

import org.tensorflow.Graph;
import org.tensorflow.Session;
import org.tensorflow.Tensor;
import org.tensorflow.op.Ops;
import org.tensorflow.proto.ConfigProto;

/** Opens TensorFlow sessions and reads their results. */
public final class Sessions {
  private Sessions() {}

  /**
   * A session that computes on the calling thread. Handing such small operations to a pool costs
   * more than they do, and one thread adds up in the same order on every run.
   */
  public static Session open(Graph graph) {
    return new Session(
        graph,
        ConfigProto.newBuilder()
            .setIntraOpParallelismThreads(1)
            .setInterOpParallelismThreads(-1)
            .build());
  }

  /** Loads the native library and runs a first, trivial graph. */
  public static void load() {
    try (Graph graph = new Graph();
        Session session = open(graph)) {
      session.runner().fetch(Ops.create(graph).constant(0f)).run().close();
    }
  }

  /** Copies a float tensor into {@code target} at {@code at}, and returns its size. */
  public static int read(Tensor tensor, float[] target, int at) {
    int size = (int) tensor.size();
    tensor.asRawTensor().data().asFloats().read(target, at, size);
    return size;
  }
}
