package peil.stream;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.receiver.ReceiverKind;
import peil.tensor.Device;

/**
 * Which receivers decode a stream.
 *
 * @param model an encoded model for streams to start with, or null for the receiver's shipped one
 * @param compare receivers that decode the same frames too, and never adapt
 * @param refine the most rounds of decision feedback, for all of the receivers
 * @param device where the learned receivers run and train
 */
@SuppressWarnings({
  "ArrayRecordComponent",
  "serial"
}) // Never compared; List.copyOf is serialisable.
public record DecoderSettings(
    ReceiverKind receiver,
    byte @Nullable [] model,
    List<ReceiverKind> compare,
    int refine,
    Device.Choice device)
    implements Serializable {
  // Written out in full: javac 17 drops a compact constructor's nullness annotations.
  public DecoderSettings(
      ReceiverKind receiver,
      byte @Nullable [] model,
      List<ReceiverKind> compare,
      int refine,
      Device.Choice device) {
    this.device = device;
    this.refine = ReceiverKind.checkRefine(refine);
    receiver.check(model == null ? null : ModelCodec.decode(model));
    compare.forEach(kind -> kind.check(null));
    this.receiver = receiver;
    this.model = model;
    this.compare = compare.stream().distinct().toList();
  }

  /** A receiver alone, as shipped. */
  public static DecoderSettings of(ReceiverKind receiver) {
    return new DecoderSettings(receiver, null, List.of(), 0, Device.Choice.CPU);
  }

  /** The receiver, then those for comparison. */
  public List<ReceiverKind> receivers() {
    return Stream.concat(Stream.of(receiver), compare.stream()).toList();
  }

  /** Finds the device. Receivers without a network leave TensorFlow unloaded. */
  public Device resolveDevice(OptionalInt granted) {
    return receivers().stream().anyMatch(ReceiverKind::learned) || device == Device.Choice.GPU
        ? device.resolve(granted)
        : Device.CPU;
  }

  /** The model that every stream starts with; empty for a receiver that has none. */
  public Optional<Model> startingModel() {
    if (!receiver.learned()) {
      return Optional.empty();
    }
    return Optional.of(
        model != null ? ModelCodec.decode(model) : ModelCodec.shipped(receiver.label()));
  }
}
