package peil.bench.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import peil.input.internal.Excerpt;

/** JVMs with one class path, each under a name. It ends no process but those that it started. */
public final class JavaProcesses implements AutoCloseable {
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xmx700m",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-XX:-UsePerfData",
          "--add-opens=java.base/java.util=ALL-UNNAMED");

  private final Path folder;
  private final Path logs;
  private final List<String> launch;
  private final Map<String, Child> children = new HashMap<>();

  private record Child(ProcessBuilder builder, Process process) {}

  private JavaProcesses(Path folder, Path logs, List<String> launch) {
    this.folder = folder;
    this.logs = logs;
    this.launch = launch;
  }

  /** With this process's classes. The children end with it, however it ends. */
  static JavaProcesses likeThis(Path folder, Path logs) {
    return new JavaProcesses(
        folder,
        logs,
        List.of("-cp", System.getProperty("java.class.path"), ChildMain.class.getName()));
  }

  /**
   * With other classes. Their temporary files, logs and Flink's configuration are in the folder.
   */
  public static JavaProcesses of(String classPath, Path folder) {
    return new JavaProcesses(folder, folder, List.of("-cp", classPath));
  }

  public Path folder() {
    return folder;
  }

  /** Where a process's standard output and error go. */
  public Path output(String name) {
    return logs.resolve(name + ".out");
  }

  Path log(String name) {
    return logs.resolve(name + ".log");
  }

  public Process start(String name, String main, List<String> args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.add("-Djava.io.tmpdir=" + folder);
    command.add("-Dpeil.log=" + log(name));
    command.add("-Dpeil.log.older=" + log(name).toString().replace("%", "%%") + ".%i");
    command.addAll(launch);
    command.add(main);
    command.addAll(args);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(output(name).toFile()));
    // Flink fails on a folder without its configuration, and must not take the user's.
    builder
        .environment()
        .compute(
            "FLINK_CONF_DIR",
            (key, users) -> Files.exists(folder.resolve("config.yaml")) ? folder.toString() : null);
    return start(name, builder);
  }

  private Process start(String name, ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    children.put(name, new Child(builder, process));
    return process;
  }

  /** Kills a process as {@code kill -9} does, and starts it again after a while. */
  public void killAndRestart(String name, Duration down) throws IOException, InterruptedException {
    Child child = Objects.requireNonNull(children.get(name));
    child.process.destroyForcibly().waitFor();
    Thread.sleep(down.toMillis());
    start(name, child.builder);
  }

  /** Throws if a process has ended by itself. */
  public void checkAlive() throws IOException {
    for (Map.Entry<String, Child> child : children.entrySet()) {
      if (!child.getValue().process.isAlive()) {
        List<String> lines =
            new String(Files.readAllBytes(output(child.getKey())), UTF_8).lines().toList();
        throw new IOException(
            "the process '"
                + child.getKey()
                + "' ended by itself, with status "
                + child.getValue().process.exitValue()
                + (lines.isEmpty() ? "" : ": " + Excerpt.message(lines.get(lines.size() - 1))));
      }
    }
  }

  @Override
  public void close() {
    children.values().forEach(child -> child.process.destroyForcibly().onExit().join());
  }
}
