package peil.recording;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;

/** The metadata of a SigMF recording. The {@code peil} extension states the link. */
final class SigmfMeta {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";
  static final int MAX_MEBIBYTES = 32;
  private static final int MAX_CHANNELS = 256;
  private static final String EXTENSION_VERSION = "1.0.0";
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  private final String name;
  private final JsonNode global;
  private final JsonNode captures;

  /** Reads metadata; {@code name} stands for it in messages. */
  SigmfMeta(String name, String text) {
    this.name = name;
    JsonNode root;
    try {
      root = MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new BadInputException(name + line + ": not valid JSON: " + e.getOriginalMessage(), e);
    }
    global = root.path("global");
    captures = root.path("captures");
    if (!global.isObject()) {
      throw new BadInputException(name + ": not SigMF metadata: it has no 'global' object");
    }
    if (global.path("core:metadata_only").asBoolean()) {
      throw new BadInputException(name + ": core:metadata_only: it says that there are no samples");
    }
  }

  /** The file of the pair with this suffix, from the name of either or from their shared stem. */
  static Path sibling(Path file, String suffix) {
    return file.resolveSibling(stem(file) + suffix);
  }

  static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.sigmf(-meta|-data)?$", "");
  }

  /** The name of a data file that is not called as the metadata is. It must lie beside it. */
  Optional<String> dataset() {
    return Optional.ofNullable(
        field(
            null,
            global,
            "core:dataset",
            text -> {
              if (text.isEmpty() || text.matches("(?s).*[/\\\\\\x00].*")) {
                throw new IllegalArgumentException("must be the name of a file in the same folder");
              }
              return text;
            }));
  }

  /** Completes the user's hints. */
  RecordingHints complete(RecordingHints given) {
    return new RecordingHints(
        field(given.datatype(), global, "core:datatype", Datatype::parse),
        field(given.sampleRateHz(), global, "core:sample_rate", text -> number(text).doubleValue()),
        field(
            given.cellId(),
            global,
            "peil:cell_id",
            text -> (int) whole(text, 0, Link.CELL_IDS - 1)),
        field(
            given.startSample(),
            global,
            "peil:start_sample",
            text -> whole(text, 0, Long.MAX_VALUE / 64)),
        field(given.bandwidth(), global, "peil:prb", text -> Bandwidth.ofPrb(whole(text, 0, 1000))),
        field(given.modulation(), global, "peil:modulation", Modulation::parse),
        field(given.ports(), global, "peil:ports", text -> (int) whole(text, 1, 2)),
        given.channel());
  }

  DataLayout layout() {
    long offset = count(global, "core:offset");
    NavigableMap<Long, Long> headers = new TreeMap<>();
    for (JsonNode capture : captures) {
      long bytes = count(capture, "core:header_bytes");
      if (bytes > 0) {
        // Writers differ on whether the indices count from core:offset or from the file's start.
        long start = count(capture, "core:sample_start");
        headers.merge(
            count(captures.path(0), "core:sample_start") >= offset
                ? Math.max(0, start - offset)
                : start,
            bytes,
            Math::max);
      }
    }
    int channels =
        Objects.requireNonNullElse(
            field(null, global, "core:num_channels", text -> (int) whole(text, 1, MAX_CHANNELS)),
            1);
    // With --datatype, two real channels are read as one complex one.
    boolean pairs =
        global.path("core:datatype").asText().strip().matches("[rR].*") && channels % 2 == 0;
    return new DataLayout(
        pairs ? channels / 2 : channels,
        headers,
        count(global, "core:trailing_bytes"),
        field(
            null,
            global,
            "core:sha512",
            text -> text.isEmpty() ? null : text.toLowerCase(Locale.ROOT)));
  }

  private long count(JsonNode object, String key) {
    return Objects.requireNonNullElse(
        field(null, object, key, text -> whole(text, 0, Long.MAX_VALUE / 1024)), 0L);
  }

  private static BigDecimal number(String text) {
    if (!text.matches("[-+]?[\\d.]{1,40}([eE][-+]?\\d{1,3})?")) {
      throw new NumberFormatException();
    }
    return new BigDecimal(text);
  }

  private static long whole(String text, long min, long max) {
    BigDecimal value = number(text);
    if (value.stripTrailingZeros().scale() > 0
        || value.compareTo(BigDecimal.valueOf(min)) < 0
        || value.compareTo(BigDecimal.valueOf(max)) > 0) {
      throw new IllegalArgumentException(
          text + " is not a whole number from " + min + " to " + max);
    }
    return value.longValue();
  }

  private <T> @Nullable T field(
      @Nullable T given, JsonNode object, String key, Function<String, @Nullable T> parser) {
    if (given != null || !object.hasNonNull(key)) {
      return given;
    }
    try {
      return parser.apply(object.path(key).asText().strip());
    } catch (NumberFormatException e) {
      throw new BadInputException(
          name + ": " + key + ": " + object.path(key) + " is not a valid number", e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(name + ": " + key + ": " + e.getMessage(), e);
    }
  }

  /**
   * The metadata of a simulated stream in {@code cf32_le}. One with sync signals is to be searched.
   */
  static String describe(String stream, Link link, String sha512) {
    ObjectNode root = MAPPER.createObjectNode();
    ObjectNode global =
        root.putObject("global")
            .put("core:datatype", "cf32_le")
            .put("core:sample_rate", (long) link.bandwidth().sampleRateHz())
            .put("core:version", "1.2.5")
            .put("core:sha512", sha512)
            .put("core:recorder", "peil")
            .put("core:description", "Simulated LTE downlink, stream " + stream);
    if (link.load() == Load.FULL) {
      global
          .put("peil:cell_id", link.cellId())
          .put("peil:start_sample", 0)
          .put("peil:prb", link.bandwidth().prb())
          .put("peil:ports", link.ports());
    }
    global.put("peil:modulation", link.modulation().label());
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
