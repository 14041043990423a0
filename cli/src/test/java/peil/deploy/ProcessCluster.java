package peil.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import peil.kafka.ClientSettings;

/** A broker and a standalone Flink cluster, each part a process on loopback. */
final class ProcessCluster implements AutoCloseable {
  /** What Flink's own distribution holds. All else must come from the job's {@code flink-lib}. */
  private static final Pattern FLINK_DIST =
      Pattern.compile(
          "(flink-(?!connector-kafka)|commons-(cli|collections|compress|io|lang3|math3|text)|kryo|minlog|objenesis|reflectasm|javassist|jsr305|slf4j|log4j|snakeyaml-engine|lz4|snappy|async-profiler).*");

  private static final Path JOB = Path.of("../receiver-job/target");

  final ClientSettings kafka;
  private final Path folder;
  private final String flinkClassPath;
  private final List<Process> processes = new ArrayList<>();

  ProcessCluster(Path folder) throws IOException {
    this.folder = folder;
    int[] ports = freePorts(3);
    kafka = ClientSettings.of("127.0.0.1:" + ports[0]);
    try (Stream<Path> shipped = Files.list(JOB.resolve("flink-lib"));
        Stream<Path> all = Files.list(Path.of("target/lib"))) {
      flinkClassPath =
          Stream.concat(
                  shipped,
                  all.filter(jar -> FLINK_DIST.matcher(jar.getFileName().toString()).matches()))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
    }
    try (InputStream settings = ProcessCluster.class.getResourceAsStream("config.yaml")) {
      Files.writeString(
          folder.resolve("config.yaml"),
          new String(settings.readAllBytes(), UTF_8)
              .replace("RPC_PORT", "" + ports[1])
              .replace("REST_PORT", "" + ports[2])
              .replace("FOLDER", folder.toString()));
    }
    start(
        "target/test-classes" + File.pathSeparator + "target/peil.jar",
        BrokerProcess.class.getName(),
        folder.resolve("kafka").toString(),
        "" + ports[0]);
    start(
        flinkClassPath,
        "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint",
        "--configDir",
        folder.toString());
  }

  private static int[] freePorts(int count) throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      held.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    return held.stream().mapToInt(ServerSocket::getLocalPort).toArray();
  }

  void awaitBroker() throws Exception {
    while (!Files.readString(output(processes.get(0))).contains("Listening")) {
      assertThat(processes.get(0).isAlive()).isTrue();
      Thread.sleep(100);
    }
  }

  Process startTaskManager() throws IOException {
    return start(
        flinkClassPath,
        "org.apache.flink.runtime.taskexecutor.TaskManagerRunner",
        "--configDir",
        folder.toString());
  }

  /** As {@code flink run -d}, with the shipped jar; returns the job's id. */
  String run(List<String> flinkOptions, String jobOptions) throws Exception {
    List<String> args = new ArrayList<>(List.of("run", "-d"));
    args.addAll(flinkOptions);
    args.addAll(List.of(JOB.resolve("peil-job.jar").toString(), "--bootstrap", kafka.bootstrap()));
    args.addAll(List.of(jobOptions.split(" ", -1)));
    return flink("JobID (\\w+)", args);
  }

  /** As {@code flink stop}; returns the savepoint. */
  String stop(String job) throws Exception {
    return flink(
        "Path: (\\S+)",
        List.of("stop", "-p", folder.resolve("savepoints").toUri().toString(), job));
  }

  private String flink(String answer, List<String> args) throws Exception {
    Process client =
        start(
            flinkClassPath, "org.apache.flink.client.cli.CliFrontend", args.toArray(String[]::new));
    client.waitFor();
    String output = Files.readString(output(client));
    Matcher found = Pattern.compile(answer).matcher(output);
    assertThat(found.find()).as(output).isTrue();
    return found.group(1);
  }

  private Path output(Process process) {
    return folder.resolve(processes.indexOf(process) + ".out");
  }

  private Process start(String classPath, String main, String... args) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx600m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-cp",
                classPath,
                main));
    command.addAll(List.of(args));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(processes.size() + ".out").toFile());
    builder.environment().put("FLINK_CONF_DIR", folder.toString());
    Process process = builder.start();
    processes.add(process);
    return process;
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
