package peil;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** {@code examples/own-receiver}, built once by its own POM. */
public final class ExamplePlugin {
  private static Path jar;

  private ExamplePlugin() {}

  /** A copy of {@code operators} in the same reactor stands in for {@code mvn install}. */
  public static synchronized Path jar() throws Exception {
    if (jar == null) {
      Path root = Files.createTempDirectory(Path.of("target"), "example").toAbsolutePath();
      for (String part :
          List.of(
              "operators/pom.xml",
              "operators/src/main",
              "examples/own-receiver/pom.xml",
              "examples/own-receiver/src")) {
        try (Stream<Path> files = Files.walk(Path.of("..", part))) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            Path copy = root.resolve(Path.of("..").relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy);
          }
        }
      }
      Files.writeString(
          root.resolve("pom.xml"),
          Files.readString(Path.of("../pom.xml"))
              .replaceFirst(
                  "(?s)<modules>.*</modules>",
                  "<modules><module>operators</module><module>examples/own-receiver</module></modules>"));
      Process maven =
          new ProcessBuilder("mvn", "--batch-mode", "-Dquick", "-Dmaven.test.skip=true", "package")
              .directory(root.toFile())
              .redirectErrorStream(true)
              .start();
      String log = new String(maven.getInputStream().readAllBytes(), UTF_8);
      assertThat(maven.waitFor()).as(log).isZero();
      jar = root.resolve("examples/own-receiver/target/own-receiver.jar");
    }
    return jar;
  }
}
