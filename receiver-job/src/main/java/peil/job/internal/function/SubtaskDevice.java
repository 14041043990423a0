package peil.job.internal.function;

import java.util.OptionalInt;
import java.util.Set;
import org.apache.flink.api.common.externalresource.ExternalResourceInfo;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.slf4j.LoggerFactory;
import peil.job.JobSettings;
import peil.stream.DecoderSettings;
import peil.tensor.Device;
import peil.tensor.Sessions;
import peil.tensor.internal.NativeLog;

/** Picks the device of a subtask, from the GPUs that Flink has given it. */
final class SubtaskDevice {
  /** The name of the resource in {@code external-resources}. */
  private static final String GPU = "gpu";

  private SubtaskDevice() {}

  /** The GPUs of a task manager go to its subtasks in turn. */
  static Device device(RuntimeContext context, JobSettings settings) {
    OptionalInt granted =
        granted(
            context.getExternalResourceInfos(GPU), context.getTaskInfo().getIndexOfThisSubtask());
    DecoderSettings decoder = settings.decoder();
    Device device = decoder.resolveDevice(granted);
    if (decoder.device() == Device.Choice.AUTO && decoder.own().usesTensorFlow()) {
      Device.whyNoGpu(granted)
          .ifPresent(
              reason -> LoggerFactory.getLogger(SubtaskDevice.class).info("No GPU: {}", reason));
    }
    if (decoder.own().usesTensorFlow()) {
      Sessions.load();
    }
    NativeLog.take().forEach(LoggerFactory.getLogger(NativeLog.class)::info);
    return device;
  }

  static OptionalInt granted(Set<? extends ExternalResourceInfo> gpus, int subtask) {
    int[] indices =
        gpus.stream()
            .flatMap(gpu -> gpu.getProperty("index").stream())
            .mapToInt(Integer::parseInt)
            .sorted()
            .toArray();
    return indices.length == 0
        ? OptionalInt.empty()
        : OptionalInt.of(indices[subtask % indices.length]);
  }
}
