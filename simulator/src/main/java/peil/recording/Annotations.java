package peil.recording;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Makes new SigMF metadata for a recording: what it had, or what is known of it, with annotations.
 */
public final class Annotations {
  private Annotations() {}

  /**
   * A signal in a recording.
   *
   * @param sample where it begins
   * @param lowerHz its edge; at radio frequency if the recording's centre is known, and else from
   *     that centre
   * @param fields of the {@code peil} extension, without their prefix
   */
  public record Annotation(
      long sample,
      long samples,
      double lowerHz,
      double upperHz,
      String label,
      String comment,
      Map<String, Object> fields) {}

  /** Beside the recording, so that the metadata can name its samples. */
  public static Path defaultFile(Recording recording) {
    String name =
        recording.name().replaceFirst("(?<=.)\\.[a-zA-Z]\\w{1,9}$", "") + "-cells" + SigmfMeta.META;
    return recording.dataFile().map(data -> data.resolveSibling(name)).orElse(Path.of(name));
  }

  /** For a file at this place. */
  public static String text(Recording recording, List<Annotation> annotations, Path file)
      throws IOException {
    SigmfMeta meta = recording.contents().meta();
    Datatype datatype = recording.datatype();
    ObjectNode fresh =
        SigmfText.begin(
            datatype.inSigmf() ? datatype.toString() : "ci32_le",
            recording.sampleRateHz(),
            recording.hints().frequencyHz());
    ObjectNode root = meta == null ? fresh : meta.tree();
    ObjectNode global = (ObjectNode) root.get("global");
    if (meta == null) {
      describeLayout(recording.layout(), fresh);
    } else {
      // Flags may have corrected them.
      global.setAll(((ObjectNode) fresh.get("global")).retain("core:datatype", "core:sample_rate"));
    }
    nameDataset(recording, global, file);
    SigmfText.declareExtension(global);
    List<JsonNode> all = new ArrayList<>();
    root.path("annotations").forEach(all::add);
    for (Annotation each : annotations) {
      ObjectNode node =
          root.objectNode()
              .put("core:sample_start", each.sample + (meta == null ? 0 : meta.firstIndex()))
              .put("core:sample_count", each.samples)
              .put("core:freq_lower_edge", Math.round(each.lowerHz))
              .put("core:freq_upper_edge", Math.round(each.upperHz))
              .put("core:label", each.label)
              .put("core:comment", each.comment)
              .put("core:generator", "peil");
      each.fields.forEach((key, value) -> node.putPOJO("peil:" + key, value));
      all.add(node);
    }
    all.sort(Comparator.comparingLong(node -> node.path("core:sample_start").asLong()));
    root.putArray("annotations").addAll(all);
    return root.toPrettyString() + "\n";
  }

  private static void describeLayout(DataLayout layout, ObjectNode root) {
    ObjectNode global = (ObjectNode) root.get("global");
    if (layout.channels() > 1) {
      global.put("core:num_channels", layout.channels());
    }
    if (layout.trailingBytes() > 0) {
      global.put("core:trailing_bytes", layout.trailingBytes());
    }
    if (layout.headerBytes() > 0) {
      ((ObjectNode) root.path("captures").get(0)).put("core:header_bytes", layout.headerBytes());
    }
  }

  /**
   * Whether metadata at this place would open as the recording. SigMF can name only a plain file in
   * the same folder, of one of its own types.
   */
  public static boolean namesSamples(Recording recording, Path file) throws IOException {
    Optional<Path> data = dataset(recording);
    return data.isPresent()
        && Files.isSameFile(
            data.get().toAbsolutePath().resolveSibling("."),
            file.toAbsolutePath().resolveSibling("."));
  }

  private static Optional<Path> dataset(Recording recording) {
    return recording.contents().bytes() instanceof DataFile data
            && data.offset() == 0
            && recording.datatype().inSigmf()
        ? Optional.of(data.path())
        : Optional.empty();
  }

  private static void nameDataset(Recording recording, ObjectNode global, Path file)
      throws IOException {
    global.remove(List.of("core:dataset", "core:metadata_only"));
    dataset(recording)
        .ifPresent(data -> global.put("core:dataset", String.valueOf(data.getFileName())));
    if (!namesSamples(recording, file)) {
      global.put("core:metadata_only", true);
    }
  }
}
