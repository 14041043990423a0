package peil.kafka;

import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.jspecify.annotations.Nullable;
import peil.input.BadInputException;
import peil.input.TextFile;

/** How to reach a Kafka cluster. The settings may hold secrets, so they are never shown. */
public final class ClientSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The format of the records and the handling of offsets are peil's own. */
  private static final Set<String> OURS =
      Set.of(
          "key.serializer",
          "value.serializer",
          "key.deserializer",
          "value.deserializer",
          "transactional.id",
          "enable.auto.commit",
          "auto.offset.reset");

  @SuppressWarnings("serial") // Map.copyOf gives a serialisable map.
  private final Map<String, String> values;

  private ClientSettings(Map<String, String> values) {
    this.values = Map.copyOf(values);
  }

  public static ClientSettings of(String bootstrap) {
    return read(bootstrap, null);
  }

  /** Combines an address and a properties file. The address may instead be in the file. */
  public static ClientSettings read(@Nullable String bootstrap, @Nullable Path file) {
    Map<String, String> values = new HashMap<>();
    if (file != null) {
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(TextFile.read(file, 1)));
      } catch (IOException | IllegalArgumentException e) {
        throw new BadInputException(file + " is not a properties file: " + e.getMessage(), e);
      }
      properties.stringPropertyNames().forEach(key -> values.put(key, properties.getProperty(key)));
      values.keySet().removeAll(OURS);
    }
    if (bootstrap != null) {
      values.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    }
    ClientSettings settings = new ClientSettings(values);
    if (settings.bootstrap().isBlank()) {
      throw new BadInputException(
          "no Kafka address: give --bootstrap HOST:PORT, or bootstrap.servers in --kafka-config");
    }
    for (String address : settings.bootstrap().split(",", -1)) {
      Matcher port = Pattern.compile("[^@\\s]+:(\\d{1,5})").matcher(address.strip());
      if (!port.matches() || Integer.parseInt(port.group(1)) > 65535) {
        throw new BadInputException(
            "a Kafka address is HOST:PORT, such as 127.0.0.1:9092; commas separate several");
      }
    }
    return settings;
  }

  public String bootstrap() {
    return values.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "");
  }

  /** These settings, with a value for a key that the user did not set. */
  public ClientSettings withDefault(String key, String value) {
    Map<String, String> more = new HashMap<>(values);
    more.putIfAbsent(key, value);
    return new ClientSettings(more);
  }

  public Optional<String> group() {
    return Optional.ofNullable(values.get(ConsumerConfig.GROUP_ID_CONFIG));
  }

  public Map<String, String> asMap() {
    return values;
  }

  @Override
  public String toString() {
    return bootstrap();
  }
}
