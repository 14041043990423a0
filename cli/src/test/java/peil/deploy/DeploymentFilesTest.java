package peil.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalResourceOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MetricOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;
import peil.main.ReceiverMain;

/**
 * No engine runs these files here, but their settings can be held against Flink's and the job's.
 */
class DeploymentFilesTest {
  private static final List<Class<?>> FLINK_OPTIONS =
      List.of(
          CoreOptions.class,
          JobManagerOptions.class,
          TaskManagerOptions.class,
          WebOptions.class,
          CheckpointingOptions.class,
          HighAvailabilityOptions.class,
          ExternalResourceOptions.class,
          MetricOptions.class);

  /** These belong to plug-ins, and are not on the class path. */
  private static final Set<String> OF_PLUGINS =
      Set.of(
          "metrics.reporter.prom.port",
          "external-resource.gpu.kubernetes.config-key",
          "external-resource.gpu.param.discovery-script.path");

  private static JsonNode yaml(String name) throws IOException {
    List<Object> documents = new ArrayList<>();
    new Yaml().loadAll(Files.readString(Path.of("../deploy", name))).forEach(documents::add);
    return new ObjectMapper().valueToTree(documents);
  }

  private static Set<String> flinkKeys() throws IllegalAccessException {
    Set<String> keys = new HashSet<>(OF_PLUGINS);
    for (Class<?> options : FLINK_OPTIONS) {
      for (java.lang.reflect.Field field : options.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option) {
          keys.add(
              options == MetricOptions.class
                  ? "metrics.reporter.prom." + option.key()
                  : option.key().replace("<resource_name>", "gpu"));
        }
      }
    }
    return keys;
  }

  @ParameterizedTest
  @ValueSource(strings = {"compose.yaml", "compose.gpu.yaml", "flink-deployment.yaml"})
  void flinkKnowsEverySettingAndCanDivideTheMemory(String name) throws Exception {
    JsonNode file = yaml(name);
    Map<String, String> settings = new HashMap<>();
    file.findValuesAsText("FLINK_PROPERTIES").stream()
        .flatMap(String::lines)
        .map(line -> line.split(": ", 2))
        .forEach(pair -> settings.put(pair[0], pair[1]));
    file.findPath("flinkConfiguration")
        .properties()
        .forEach(entry -> settings.put(entry.getKey(), entry.getValue().asText()));
    assertThat(settings.keySet()).isNotEmpty().isSubsetOf(flinkKeys());
    settings.putIfAbsent(
        "taskmanager.memory.process.size",
        file.findPath("taskManager").findPath("memory").asText());
    assertThat(
            org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils
                .processSpecFromConfig(Configuration.fromMap(settings))
                .getTaskHeapSize()
                .getMebiBytes())
        .isGreaterThanOrEqualTo(512);
  }

  @ParameterizedTest
  @ValueSource(strings = {"compose.yaml", "compose.gpu.yaml", "flink-deployment.yaml"})
  void theJobTakesTheArguments(String name) throws Exception {
    JsonNode file = yaml(name);
    List<String> args =
        (name.startsWith("compose")
                ? file.findPath("jobmanager").path("command")
                : file.findPath("args"))
            .valueStream()
            .map(JsonNode::asText)
            .toList();
    assertThat(file.toString()).contains(ReceiverMain.class.getName());
    assertThat(
            ReceiverMain.parse(
                args.subList(args.indexOf("--bootstrap"), args.size()).toArray(String[]::new)))
        .isNotNull();
  }
}
