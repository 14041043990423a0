package peil.message;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Records as one line of JSON: a {@code type}, a {@code format_version}, then their fields. */
public final class Json {
  private static final int FORMAT_VERSION = 1;
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private record Envelope(String type, int formatVersion, @JsonUnwrapped Record fields) {}

  private Json() {}

  /** Writes a record, with its components' names in snake case. */
  public static String write(String type, Record fields) {
    try {
      return MAPPER.writeValueAsString(new Envelope(type, FORMAT_VERSION, fields));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("a " + type + " cannot be written as JSON", e);
    }
  }

  /** Reads a record; empty if the bytes are anything but that type in a known version. */
  public static <T extends Record> Optional<T> read(
      byte @Nullable [] bytes, String type, Class<T> shape) {
    if (bytes == null) {
      return Optional.empty();
    }
    try {
      JsonNode json = MAPPER.readTree(bytes);
      boolean known =
          json.path("type").asText().equals(type)
              && json.path("format_version").asInt() == FORMAT_VERSION;
      return known ? Optional.of(MAPPER.treeToValue(json, shape)) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
