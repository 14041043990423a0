package peil.recording;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.sampling.Discontinuity;

/** The metadata of a SigMF recording. The {@code peil} extension states the link. */
final class SigmfMeta {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";
  static final int MAX_MEBIBYTES = 32;
  static final double MAX_FREQUENCY_HZ = 1e12;

  /** Made on first use, since it takes a while. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        JsonMapper.builder()
            .enable(
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();
  }

  private final String name;
  private final JsonNode root;
  private final JsonNode global;
  private final JsonNode captures;

  /** Reads metadata; {@code name} stands for it in messages. */
  SigmfMeta(String name, String text) {
    this.name = name;
    try {
      root = Json.MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new BadInputException(name + line + ": not valid JSON: " + e.getOriginalMessage(), e);
    }
    global = root.path("global");
    captures = root.path("captures");
    if (!global.isObject()) {
      throw new BadInputException(name + ": not SigMF metadata: it has no 'global' object");
    }
  }

  /** For when its dataset is not there. Beside one, the specification has the flag ignored. */
  void refuseIfAlone() {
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
  RecordingHints complete(RecordingHints given, Consumer<String> warnings) {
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
        field(given.ports(), global, "peil:ports", text -> Link.checkPorts(whole(text, 1, 4))),
        given.channel(),
        field(given.prefix(), global, "peil:prefix", CyclicPrefix::parse),
        given.frequencyHz() != null ? given.frequencyHz() : firstFrequencyHz(warnings),
        given.offsetHz(),
        given.skipBytes(),
        given.gainDb());
  }

  private @Nullable Double firstFrequencyHz(Consumer<String> warnings) {
    for (JsonNode capture : captures) {
      Double hz = frequencyHz(capture, warnings);
      if (hz != null) {
        return hz;
      }
    }
    return null;
  }

  private @Nullable Double frequencyHz(JsonNode capture, Consumer<String> warnings) {
    return optional(
        capture,
        "core:frequency",
        warnings,
        text -> {
          double hz = number(text).doubleValue();
          if (Math.abs(hz) > MAX_FREQUENCY_HZ) {
            throw new IllegalArgumentException(text + " is no frequency");
          }
          return hz;
        });
  }

  /** A field that the samples can be read without. */
  private <T> @Nullable T optional(
      JsonNode object,
      String key,
      Consumer<String> warnings,
      Function<String, @Nullable T> parser) {
    try {
      return field(null, object, key, parser);
    } catch (BadInputException e) {
      warnings.accept(e.getMessage() + "; it is ignored");
      return null;
    }
  }

  /** Writers differ on whether the indices count from core:offset or from the file's start. */
  private long start(JsonNode capture) {
    long offset = count(global, "core:offset");
    long start = count(capture, "core:sample_start");
    return count(captures.path(0), "core:sample_start") >= offset
        ? Math.max(0, start - offset)
        : start;
  }

  /** What is added to a sample's place in the file, for the metadata's index of it. */
  long firstIndex() {
    long offset = count(global, "core:offset");
    return captures.isEmpty() || count(captures.path(0), "core:sample_start") >= offset
        ? offset
        : 0;
  }

  /** Where {@code core:global_index} runs ahead, or {@code core:frequency} changes. */
  private List<Discontinuity> discontinuities(Consumer<String> warnings) {
    List<Discontinuity> found = new ArrayList<>();
    Double frequency = null;
    long ahead = 0;
    long last = -1;
    for (JsonNode capture : captures) {
      Long stated =
          optional(
              capture,
              "core:sample_start",
              warnings,
              text -> whole(text, 0, Long.MAX_VALUE / 1024));
      if (stated == null || stated <= last) {
        continue;
      }
      Long index =
          optional(
              capture,
              "core:global_index",
              warnings,
              text -> whole(text, 0, Long.MAX_VALUE / 1024));
      Double hz = frequencyHz(capture, warnings);
      long missing = index == null ? 0 : index - stated - ahead;
      ahead += missing;
      double retunedHz = hz == null || frequency == null ? 0 : hz - frequency;
      frequency = hz == null ? frequency : hz;
      if (last >= 0 && missing < 0) {
        warnings.accept(
            name + ": core:global_index falls behind core:sample_start, and is ignored there");
      }
      if (last >= 0 && (missing > 0 || retunedHz != 0)) {
        found.add(
            new Discontinuity(
                start(capture), Discontinuity.Cause.DECLARED, Math.max(0, missing), retunedHz));
      }
      last = stated;
    }
    return found;
  }

  /** A copy of all of it. */
  ObjectNode tree() {
    return root.deepCopy();
  }

  DataLayout layout(Consumer<String> warnings) {
    NavigableMap<Long, Long> headers = new TreeMap<>();
    for (JsonNode capture : captures) {
      long bytes = count(capture, "core:header_bytes");
      if (bytes > 0) {
        headers.merge(start(capture), bytes, Math::max);
      }
    }
    int channels =
        Objects.requireNonNullElse(
            field(
                null,
                global,
                "core:num_channels",
                text -> (int) whole(text, 1, DataLayout.MAX_CHANNELS)),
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
            text -> text.isEmpty() ? null : text.toLowerCase(Locale.ROOT)),
        discontinuities(warnings));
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
}
