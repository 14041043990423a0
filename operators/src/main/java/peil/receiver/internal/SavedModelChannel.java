package peil.receiver.internal;

import java.nio.file.Path;
import java.util.List;
import org.tensorflow.Result;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.TensorFlow;
import org.tensorflow.exceptions.TensorFlowException;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.types.TFloat32;
import peil.frontend.Pilots;
import peil.graph.internal.PilotGrid;
import peil.ofdm.Grid;
import peil.receiver.ChannelEstimator;
import peil.tensor.Device;
import peil.tensor.Sessions;
import peil.tensor.internal.Graphs;
import peil.tensor.internal.SessionSettings;

/**
 * Runs a SavedModel from pilots to channel. It throws an {@link IllegalArgumentException} for one
 * that cannot.
 */
final class SavedModelChannel implements ChannelEstimator {
  private final SavedModelBundle bundle;
  private final SavedModelSignature signature;

  SavedModelChannel(Path folder, Device device) {
    Graphs.start();
    try {
      bundle =
          SavedModelBundle.loader(folder.toString())
              .withTags(SavedModelBundle.DEFAULT_TAG)
              .withConfigProto(SessionSettings.of(device).build())
              .load();
    } catch (TensorFlowException e) {
      throw new IllegalArgumentException(
          "TensorFlow " + TensorFlow.version() + " cannot load it: " + firstLine(e), e);
    }
    try {
      signature = SavedModelSignature.of(bundle.metaGraphDef());
    } catch (IllegalArgumentException e) {
      bundle.close();
      throw e;
    }
  }

  private static String firstLine(RuntimeException e) {
    return String.valueOf(e.getMessage()).strip().lines().findFirst().orElse("");
  }

  SavedModelSignature signature() {
    return signature;
  }

  @Override
  public Estimates estimate(List<Pilots> frames) {
    if (!signature.batches()) {
      List<float[]> channels = frames.stream().map(frame -> run(List.of(frame))).toList();
      return (frame, channel) -> read(channels.get(frame), 0, channel);
    }
    float[] channels = run(frames);
    return (frame, channel) -> read(channels, frame, channel);
  }

  private static double read(float[] channels, int frame, Grid channel) {
    PilotGrid.read(channels, frame, channel);
    return 0;
  }

  private float[] run(List<Pilots> frames) {
    Shape shape = Shape.of(PilotGrid.shape(frames.size(), frames.get(0).pattern().bandwidth()));
    float[] values = PilotGrid.of(frames);
    try (TFloat32 pilots = TFloat32.tensorOf(shape)) {
      pilots.asRawTensor().data().asFloats().write(values);
      try (Result result =
          bundle
              .session()
              .runner()
              .feed(signature.input(), pilots)
              .fetch(signature.output())
              .run()) {
        if (!result.get(0).shape().equals(shape)) {
          throw new IllegalArgumentException(
              "for an input of "
                  + shape
                  + ", expected an output of the same shape; found "
                  + result.get(0).shape());
        }
        Sessions.read(result.get(0), values, 0);
        return values;
      }
    } catch (TensorFlowException e) {
      throw new IllegalArgumentException(
          "it fails on an input of " + shape + ": " + firstLine(e), e);
    }
  }

  @Override
  public void close() {
    bundle.close();
  }
}
