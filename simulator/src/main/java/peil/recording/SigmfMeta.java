package peil.recording;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.input.TextFile;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;

/** The metadata file of a SigMF pair. The {@code peil} extension states the link. */
final class SigmfMeta {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";

  private static final int MAX_MEBIBYTES = 32;
  private static final String EXTENSION_VERSION = "1.0.0";
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private final Path file;
  private final JsonNode global;

  private SigmfMeta(Path file, JsonNode global) {
    this.file = file;
    this.global = global;
  }

  /** The file of the pair with this suffix, from the name of either or from their shared stem. */
  static Path sibling(Path file, String suffix) {
    return file.resolveSibling(stem(file) + suffix);
  }

  static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.sigmf-(meta|data)$", "");
  }

  /** Completes the user's hints from a metadata file. */
  static RecordingHints complete(Path file, RecordingHints given) {
    JsonNode root;
    try {
      root = MAPPER.readTree(TextFile.read(file, MAX_MEBIBYTES));
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new BadInputException(file + line + ": not valid JSON: " + e.getOriginalMessage(), e);
    }
    if (!root.path("global").isObject()) {
      throw new BadInputException(file + ": not SigMF metadata: it has no 'global' object");
    }
    SigmfMeta meta = new SigmfMeta(file, root.path("global"));
    Datatype datatype = meta.field(given.datatype(), "core:datatype", Datatype::parse);
    meta.refuseOtherLayouts(root.path("captures"));
    return new RecordingHints(
        datatype,
        meta.field(given.sampleRateHz(), "core:sample_rate", Double::valueOf),
        meta.field(given.cellId(), "peil:cell_id", Integer::valueOf),
        meta.field(given.startSample(), "peil:start_sample", Long::valueOf),
        meta.field(given.bandwidth(), "peil:prb", text -> Bandwidth.ofPrb(Long.parseLong(text))),
        meta.field(given.modulation(), "peil:modulation", Modulation::parse));
  }

  private <T> @Nullable T field(@Nullable T given, String key, Function<String, T> parser) {
    if (given != null || !global.hasNonNull(key)) {
      return given;
    }
    try {
      return parser.apply(global.path(key).asText().strip());
    } catch (NumberFormatException e) {
      throw new BadInputException(
          file + ": " + key + ": " + global.path(key) + " is not a valid number", e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + key + ": " + e.getMessage(), e);
    }
  }

  /** Bytes that are not this channel's samples would shift every frame, with no other sign. */
  private void refuseOtherLayouts(JsonNode captures) {
    if (global.path("core:num_channels").asLong(1) != 1) {
      throw new BadInputException(
          file + ": core:num_channels: only recordings of one channel can be replayed");
    }
    if (global.path("core:trailing_bytes").asLong() != 0
        || captures.findValues("core:header_bytes").stream()
            .anyMatch(bytes -> bytes.asLong() != 0)) {
      throw new BadInputException(
          file
              + ": core:header_bytes and core:trailing_bytes are not supported; the data file must"
              + " hold samples alone");
    }
  }

  /** The metadata of a simulated stream in {@code cf32_le}. */
  static String describe(String stream, Link link, String sha512) {
    ObjectNode root = MAPPER.createObjectNode();
    ObjectNode global =
        root.putObject("global")
            .put("core:datatype", "cf32_le")
            .put("core:sample_rate", (long) link.bandwidth().sampleRateHz())
            .put("core:version", "1.2.5")
            .put("core:sha512", sha512)
            .put("core:recorder", "peil")
            .put("core:description", "Simulated LTE downlink, stream " + stream)
            .put("peil:cell_id", link.cellId())
            .put("peil:start_sample", 0)
            .put("peil:prb", link.bandwidth().prb())
            .put("peil:modulation", link.modulation().label());
    global
        .putArray("core:extensions")
        .addObject()
        .put("name", "peil")
        .put("version", EXTENSION_VERSION)
        .put("optional", true);
    root.putArray("captures")
        .addObject()
        .put("core:sample_start", 0)
        .put("core:frequency", 2_600_000_000L);
    root.putArray("annotations");
    return root.toPrettyString() + "\n";
  }
}
