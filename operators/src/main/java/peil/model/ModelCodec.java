package peil.model;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import peil.input.internal.Excerpt;
import peil.message.internal.ForeignFormat;
import peil.message.wire.Wire;

/** Models as the {@code Model} message of {@code peil.proto}, in memory and in files. */
public final class ModelCodec {
  private static final int WEIGHTS_FORMAT = 1;

  /** Only for a model with a site profile, which an earlier release must refuse and not ignore. */
  private static final int SITE_FORMAT = 2;

  private static final int MAX_BYTES = 4 << 20;
  private static final int MAX_TENSORS = 1000;

  private ModelCodec() {}

  public static byte[] encode(Model model) {
    return toMessage(model).build().toByteArray();
  }

  static Wire.Model.Builder toMessage(Model model) {
    Wire.Model.Builder message =
        Wire.Model.newBuilder()
            .setFormatVersion(model.site().isEmpty() ? WEIGHTS_FORMAT : SITE_FORMAT)
            .setSiteFaults(model.site().faults().size())
            .setArchitecture(model.architecture())
            .setVersion(model.version())
            .setParentVersion(model.parentVersion())
            .setOrigin(model.origin());
    model
        .site()
        .faults()
        .forEach(
            fault ->
                message.addSite(
                    Wire.SiteFault.newBuilder()
                        .setKind(fault.kind())
                        .addAllValues(fault.values())));
    FloatBuffer weights = FloatBuffer.wrap(model.weights());
    for (TensorSpec spec : model.layout()) {
      Wire.Tensor.Builder tensor =
          Wire.Tensor.newBuilder().setName(spec.name()).addAllShape(spec.shape());
      for (int i = spec.size(); i > 0; i--) {
        tensor.addValues(weights.get());
      }
      message.addTensors(tensor);
    }
    return message;
  }

  /** Reads a model, or throws an {@link IllegalArgumentException} that says why it is none. */
  public static Model decode(byte[] bytes) {
    return fromMessage(parse(bytes));
  }

  static Wire.Model parse(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException("not a model: it is larger than 4 MiB");
    }
    Wire.Model message;
    try {
      message = Wire.Model.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException("not a model" + foreign(bytes, ", or cut short"), e);
    }
    if (message.getFormatVersion() == 0) {
      throw new IllegalArgumentException(
          "not a model" + foreign(bytes, ": it has no format version"));
    }
    if (message.getFormatVersion() != WEIGHTS_FORMAT && message.getFormatVersion() != SITE_FORMAT) {
      throw new IllegalArgumentException(
          "model format version "
              + message.getFormatVersion()
              + " is unknown; this release reads "
              + WEIGHTS_FORMAT
              + " and "
              + SITE_FORMAT);
    }
    if (message.getTensorsCount() > MAX_TENSORS) {
      throw new IllegalArgumentException(
          "not a model: it has more than " + MAX_TENSORS + " tensors");
    }
    return message;
  }

  private static String foreign(byte[] bytes, String otherwise) {
    return ForeignFormat.of(bytes).map(format -> ": it is " + format.name()).orElse(otherwise);
  }

  static Model fromMessage(Wire.Model message) {
    List<TensorSpec> layout = new ArrayList<>();
    FloatBuffer weights = FloatBuffer.allocate(message.getSerializedSize() / Float.BYTES);
    for (Wire.Tensor tensor : message.getTensorsList()) {
      TensorSpec spec = new TensorSpec(tensor.getName(), tensor.getShapeList());
      if (tensor.getValuesCount() != spec.size()) {
        throw new IllegalArgumentException(
            "tensor "
                + Excerpt.name(spec.toString())
                + " has "
                + tensor.getValuesCount()
                + " values");
      }
      layout.add(spec);
      for (int i = 0; i < tensor.getValuesCount(); i++) {
        weights.put(tensor.getValues(i));
      }
    }
    return new Model(
            message.getArchitecture(),
            message.getVersion(),
            message.getParentVersion(),
            message.getOrigin(),
            layout,
            Arrays.copyOf(weights.array(), weights.position()))
        .withSite(site(message));
  }

  private static SiteProfile site(Wire.Model message) {
    if (message.getFormatVersion() == WEIGHTS_FORMAT) {
      return SiteProfile.NONE;
    }
    if (message.getSiteCount() == 0 || message.getSiteCount() != message.getSiteFaults()) {
      throw new IllegalArgumentException("the model's site profile is cut short");
    }
    return new SiteProfile(
        message.getSiteList().stream()
            .map(fault -> new SiteProfile.Fault(fault.getKind(), fault.getValuesList()))
            .toList());
  }

  /**
   * Sixteen hexadecimal digits that stand for the architecture, the weights and the site profile.
   */
  public static String fingerprint(Model model) {
    return HexFormat.of()
        .toHexDigits(UUID.nameUUIDFromBytes(encode(model.as(1, 0, ""))).getLeastSignificantBits());
  }

  public static Model read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return decode(in.readNBytes(MAX_BYTES + 1));
    }
  }

  /** The model that ships with the library for a receiver. */
  public static Model shipped(String architecture) {
    try (InputStream in = ModelCodec.class.getResourceAsStream(architecture + ".model")) {
      if (in == null) {
        throw new IllegalArgumentException("no model ships for " + architecture);
      }
      return decode(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
