package peil.tensor;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.exceptions.TFInvalidArgumentException;
import org.tensorflow.exceptions.TFUnimplementedException;
import org.tensorflow.exceptions.TensorFlowException;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import peil.input.internal.Excerpt;
import peil.tensor.internal.DeviceCheck;
import peil.tensor.internal.Graphs;
import peil.tensor.internal.NativeLog;
import peil.tensor.internal.SessionSettings;

/** Finds out whether TensorFlow can use a GPU, by running the receivers' own graphs on it. */
final class Gpus {
  private static final String CUDA_NATIVES =
      "org/tensorflow/internal/c_api/linux-x86_64-gpu/libjnitensorflow.so";
  private static final Map<Integer, Optional<String>> REASONS = new ConcurrentHashMap<>();

  private static final int MAX_CAUSE = 300;

  private Gpus() {}

  static Optional<String> whyNot(Device device) {
    return REASONS.computeIfAbsent(device.gpu(), unused -> check(device));
  }

  private static Optional<String> check(Device device) {
    if (Gpus.class.getClassLoader().getResource(CUDA_NATIVES) == null) {
      return Optional.of(
          "this build has TensorFlow for the CPU only; build with PEIL_GPU=1, or -Pgpu");
    }
    Graphs.start();
    AtomicReference<Optional<String>> reason = new AtomicReference<>();
    NativeLog.capture(() -> reason.set(whyNot(device, checks())));
    return Objects.requireNonNull(reason.get());
  }

  static Iterable<DeviceCheck> checks() {
    return ServiceLoader.load(DeviceCheck.class, Gpus.class.getClassLoader());
  }

  /** The sum comes first, since the checks' sessions would take the CPU for a missing device. */
  static Optional<String> whyNot(Device device, Iterable<DeviceCheck> checks) {
    if (!sums(device)) {
      return Optional.of(
          "TensorFlow finds no GPU "
              + device.gpu()
              + "; it needs an NVIDIA driver, CUDA 12.5 and cuDNN 9.3");
    }
    try {
      checks.forEach(check -> check.run(device));
      return Optional.empty();
    } catch (RuntimeException e) {
      String cause = String.valueOf(e.getMessage()).strip().replaceAll("\\s+", " ");
      return Optional.of(
          device.label()
              + " cannot run the receiver: "
              + Excerpt.of(cause, MAX_CAUSE)
              + (cause.matches(".*(JIT compilation|libdevice|ptxas).*")
                  ? "; TensorFlow needs libdevice and ptxas from CUDA's nvcc package, in"
                      + " /usr/local/cuda or where XLA_FLAGS=--xla_gpu_cuda_data_dir points"
                  : ""));
    }
  }

  /** Whether a sum runs on this very device. */
  static boolean sums(Device device) {
    try (Graph graph = Graphs.create();
        TFloat32 value = TFloat32.scalarOf(1)) {
      Ops tf = device.ops(graph);
      Operand<TFloat32> input = tf.placeholder(TFloat32.class);
      Operand<TFloat32> sum = tf.math.add(input, input);
      try (Session session =
          new Session(graph, SessionSettings.of(device).setAllowSoftPlacement(false).build())) {
        session.runner().feed(input, value).fetch(sum).run().close();
      }
      return true;
    } catch (TFInvalidArgumentException | TFUnimplementedException | TensorFlowException e) {
      // The three share no superclass of TensorFlow's. A missing device gives the first.
      return false;
    }
  }
}
