package peil.receiver.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tensorflow.proto.DataType;
import org.tensorflow.proto.MetaGraphDef;
import org.tensorflow.proto.SignatureDef;
import org.tensorflow.proto.TensorInfo;
import org.tensorflow.proto.TensorShapeProto;
import peil.input.internal.Excerpt;
import peil.ofdm.Bandwidth;

/**
 * The signature of a SavedModel that maps a {@link PilotGrid} to the channel.
 *
 * @param batches whether it takes any number of frames, and not just one
 * @param subcarriers the number that it takes, or −1 for any
 */
record SavedModelSignature(String input, String output, boolean batches, long subcarriers) {
  private static final String EXPECTED = "float32 [frames, 14, subcarriers, 2]";
  private static final String KEY = "serving_default";

  /** Throws an {@link IllegalArgumentException} with what was expected and found. */
  static SavedModelSignature of(MetaGraphDef graph) {
    Map<String, SignatureDef> all = new TreeMap<>(graph.getSignatureDefMap());
    all.keySet().removeIf(key -> key.startsWith("__"));
    SignatureDef signature = all.size() == 1 ? all.values().iterator().next() : all.get(KEY);
    if (signature == null) {
      throw new IllegalArgumentException(
          "expected the signature "
              + KEY
              + ", or only one; found "
              + (all.isEmpty() ? "none" : String.join(", ", all.keySet())));
    }
    Collection<TensorInfo> inputs = signature.getInputsMap().values();
    Collection<TensorInfo> outputs = signature.getOutputsMap().values();
    if (inputs.size() != 1
        || outputs.size() != 1
        || !fits(inputs.iterator().next())
        || !fits(outputs.iterator().next())) {
      throw new IllegalArgumentException(
          "expected one input and one output, each "
              + EXPECTED
              + ", with None or 1 frames, and None or 12 times the PRB subcarriers; found "
              + describe("input", signature.getInputsMap())
              + " and "
              + describe("output", signature.getOutputsMap()));
    }
    TensorInfo input = inputs.iterator().next();
    return new SavedModelSignature(
        input.getName(),
        outputs.iterator().next().getName(),
        extent(input, 0) < 0,
        extent(input, 2));
  }

  private static boolean fits(TensorInfo tensor) {
    TensorShapeProto shape = tensor.getTensorShape();
    long[] wanted = {1, Bandwidth.SYMBOLS, extent(tensor, 2), 2};
    return tensor.getDtype() == DataType.DT_FLOAT
        && (shape.getUnknownRank() || shape.getDimCount() == wanted.length)
        && IntStream.range(0, wanted.length)
            .allMatch(axis -> extent(tensor, axis) < 0 || extent(tensor, axis) == wanted[axis])
        && (wanted[2] < 0
            || Stream.of(Bandwidth.values()).anyMatch(each -> each.subcarriers() == wanted[2]));
  }

  private static long extent(TensorInfo tensor, int axis) {
    return axis < tensor.getTensorShape().getDimCount()
        ? tensor.getTensorShape().getDim(axis).getSize()
        : -1;
  }

  private static String describe(String kind, Map<String, TensorInfo> tensors) {
    return tensors.isEmpty()
        ? "no " + kind
        : new TreeMap<>(tensors)
            .entrySet().stream()
                .map(
                    tensor ->
                        kind
                            + " '"
                            + Excerpt.name(tensor.getKey())
                            + "' "
                            + describe(tensor.getValue()))
                .collect(Collectors.joining(", "));
  }

  private static String describe(TensorInfo tensor) {
    String type =
        switch (tensor.getDtype()) {
          case DT_FLOAT -> "float32";
          case DT_DOUBLE -> "float64";
          case DT_HALF -> "float16";
          default -> tensor.getDtype().name().replace("DT_", "").toLowerCase(Locale.ROOT);
        };
    return tensor.getTensorShape().getUnknownRank()
        ? type + " of any shape"
        : type
            + " "
            + tensor.getTensorShape().getDimList().stream()
                .map(axis -> axis.getSize() < 0 ? "None" : String.valueOf(axis.getSize()))
                .toList();
  }
}
