package peil.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import peil.embedded.internal.Loopback;
import peil.input.BadInputException;
import peil.input.TextFile;
import peil.message.Json;
import peil.recording.PendingFile;

/**
 * What {@code receive} and {@code broker} keep in {@code --state-dir} between runs.
 *
 * <pre>
 * peil-state.json    whose state this is
 * kafka/             the embedded broker's data
 * flink/run-N/       the checkpoints and the last savepoint of the N-th run
 * </pre>
 */
public final class StateFolder implements Closeable {
  private static final String MARKER = "peil-state.json";
  private static final String LOCK = "lock";
  private static final String TYPE = "state";
  private static final Pattern NUMBERED = Pattern.compile("(?:run|chk)-(\\d{1,18})");

  private final Path path;
  private final FileChannel lock;
  private final @Nullable Owner owner;

  /**
   * The Kafka that the checkpoints' offsets belong to.
   *
   * @param embeddedBroker its last address; null for a user's cluster
   */
  public record Owner(String clusterId, String topicPrefix, @Nullable String embeddedBroker) {}

  /** Opens a folder, or makes it, and keeps every other process out until it is closed. */
  public StateFolder(Path folder) throws IOException {
    path = folder.toAbsolutePath();
    try {
      if (Files.exists(path) && !Files.isDirectory(path)) {
        throw new BadInputException("--state-dir " + folder + " is not a folder");
      }
      Files.createDirectories(path);
      if (!Files.exists(path.resolve(LOCK))
          && !Files.exists(path.resolve(MARKER))
          && children(path).stream().anyMatch(child -> !child.endsWith("lost+found"))) {
        throw new BadInputException(
            "--state-dir "
                + folder
                + " holds other files; give an empty folder, or one that peil made");
      }
      owner = owner(folder).orElse(null);
      lock =
          FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw BadInputException.cannot("use --state-dir", folder, e);
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new BadInputException("--state-dir " + folder + " is in use by another process");
    }
  }

  /** Whose state a folder holds; empty if no job has run there. */
  public static Optional<Owner> owner(Path folder) throws IOException {
    Path marker = folder.resolve(MARKER);
    if (!Files.exists(marker)) {
      return Optional.empty();
    }
    return Optional.of(
        Json.read(TextFile.read(marker, 1).getBytes(UTF_8), TYPE, Owner.class)
            .orElseThrow(
                () ->
                    new BadInputException(
                        marker + " is damaged, or comes from a later release of peil")));
  }

  /** The folder for an embedded broker's data. */
  public Path kafka() throws IOException {
    if (owner != null && owner.embeddedBroker() == null) {
      throw new BadInputException(
          "--state-dir " + path + " was used with --bootstrap; give that again");
    }
    return Files.createDirectories(path.resolve("kafka"));
  }

  /** A temporary folder in here, so that the next run removes it if this one is killed. */
  public ScratchFolder scratch() throws IOException {
    org.apache.flink.util.FileUtils.deleteDirectory(path.resolve("tmp").toFile());
    return new ScratchFolder(Files.createDirectory(path.resolve("tmp")));
  }

  /** The embedded broker's last port, where producers may be waiting, if it is free; else 0. */
  public int kafkaPort() {
    String address = owner == null ? null : owner.embeddedBroker();
    try {
      return address == null
          ? 0
          : Loopback.ifFree(Integer.parseInt(address.substring(address.indexOf(':') + 1)));
    } catch (IllegalArgumentException noPort) {
      return 0;
    }
  }

  /** Records whose state this is, or refuses if it is another's. */
  public void claim(Owner current) throws IOException {
    if (owner != null && !owner.clusterId().equals(current.clusterId())) {
      throw new BadInputException(
          "--state-dir "
              + path
              + " belongs to "
              + (owner.embeddedBroker() != null
                  ? "its own embedded broker"
                  : "another Kafka cluster")
              + "; use the same Kafka, or a new folder");
    }
    if (owner != null && !owner.topicPrefix().equals(current.topicPrefix())) {
      throw new BadInputException(
          "--state-dir " + path + " was used with --topic-prefix " + owner.topicPrefix());
    }
    try (PendingFile file = new PendingFile(path.resolve(MARKER))) {
      file.write((Json.write(TYPE, current) + "\n").getBytes(UTF_8));
      file.commit();
    }
  }

  /**
   * Finds the newest complete snapshot, removes all other runs, and makes a folder for this one.
   */
  public Snapshots nextRun() throws IOException {
    Path flink = Files.createDirectories(path.resolve("flink"));
    List<Path> runs = newestFirst(children(flink));
    Path resumeFrom = null;
    for (Path run : runs) {
      if (resumeFrom == null && (resumeFrom = snapshot(run)) != null) {
        continue;
      }
      org.apache.flink.util.FileUtils.deleteDirectory(run.toFile());
    }
    long number = runs.isEmpty() ? 1 : number(runs.get(0)) + 1;
    return new Snapshots(Files.createDirectory(flink.resolve("run-" + number)), resumeFrom, true);
  }

  /** A savepoint ends a run. Flink writes {@code _metadata} last, and by a rename. */
  private static @Nullable Path snapshot(Path run) throws IOException {
    Snapshots folders = new Snapshots(run, null, true);
    return Stream.concat(
            children(folders.savepoints()).stream(),
            newestFirst(children(folders.checkpoints())).stream())
        .filter(snapshot -> Files.exists(snapshot.resolve("_metadata")))
        .findFirst()
        .orElse(null);
  }

  private static List<Path> newestFirst(List<Path> folders) {
    return folders.stream()
        .filter(folder -> number(folder) >= 0)
        .sorted(Comparator.comparingLong(StateFolder::number).reversed())
        .toList();
  }

  private static long number(Path folder) {
    Matcher name = NUMBERED.matcher(String.valueOf(folder.getFileName()));
    return name.matches() ? Long.parseLong(name.group(1)) : -1;
  }

  private static List<Path> children(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
