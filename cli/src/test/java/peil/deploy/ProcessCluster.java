package peil.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.RestOptions;
import peil.bench.internal.JavaProcesses;
import peil.bench.internal.StandaloneFlink;

/** A standalone Flink cluster, each part a process on loopback. */
public final class ProcessCluster implements AutoCloseable {
  /** What Flink's own distribution holds. All else must come from the job's {@code flink-lib}. */
  private static final Pattern FLINK_DIST =
      Pattern.compile(
          "(flink-(?!connector-kafka)|commons-(cli|collections|compress|io|lang3|math3|text)|kryo|minlog|objenesis|reflectasm|javassist|jsr305|slf4j|log4j|snakeyaml-engine|lz4|snappy|async-profiler).*");

  private final Path folder;
  private final Path jar;
  private final JavaProcesses processes;
  private final StandaloneFlink flink;

  /**
   * With the jars that a checkout has built, TaskManagers of one slot each, and plug-ins in {@code
   * lib}.
   */
  public ProcessCluster(Path checkout, Path folder, int taskManagers, Path... plugins)
      throws IOException {
    this.folder = Files.createDirectories(folder);
    jar = checkout.resolve("receiver-job/target/peil-job.jar");
    try (Stream<Path> shipped = Files.list(jar.resolveSibling("flink-lib"));
        Stream<Path> all = Files.list(checkout.resolve("cli/target/lib"))) {
      processes =
          JavaProcesses.of(
              Stream.concat(
                      Stream.concat(shipped, Stream.of(plugins)),
                      all.filter(
                          file -> FLINK_DIST.matcher(file.getFileName().toString()).matches()))
                  .map(Path::toString)
                  .collect(Collectors.joining(File.pathSeparator)),
              folder);
    }
    flink = new StandaloneFlink(processes, taskManagers);
  }

  URI webUi() {
    return URI.create("http://127.0.0.1:" + flink.configuration().get(RestOptions.PORT));
  }

  /** Kills a TaskManager, and starts another. */
  void killTaskManager() throws IOException, InterruptedException {
    processes.killAndRestart(StandaloneFlink.taskManager(0), Duration.ZERO);
  }

  /** As {@code flink run -d}, with the shipped jar; returns the job's id. */
  public String run(List<String> flinkOptions, String jobOptions) throws Exception {
    List<String> args = new ArrayList<>(List.of("run", "-d"));
    args.addAll(flinkOptions);
    args.add(jar.toString());
    args.addAll(List.of(jobOptions.split(" ", -1)));
    return flink("JobID (\\w+)", args);
  }

  /** As {@code flink stop}; returns the savepoint. */
  public String stop(String job) throws Exception {
    return flink(
        "Path: (\\S+)",
        List.of("stop", "-p", folder.resolve("savepoints").toUri().toString(), job));
  }

  private String flink(String answer, List<String> args) throws Exception {
    String name = "client-" + UUID.randomUUID();
    processes.start(name, "org.apache.flink.client.cli.CliFrontend", args).waitFor();
    String output = Files.readString(processes.output(name));
    Matcher found = Pattern.compile(answer).matcher(output);
    assertThat(found.find()).as(output).isTrue();
    return found.group(1);
  }

  @Override
  public void close() {
    processes.close();
  }
}
