package peil.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpURLConnection;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import peil.ExamplePlugin;
import peil.cli.Launched;
import peil.kafka.ClientSettings;
import peil.kafka.TopicReader;
import peil.message.DecodedFrame;
import peil.message.Topics;
import peil.model.Model;
import peil.pipeline.Dispatcher;
import peil.pipeline.ModelDesk;
import peil.pipeline.Results;
import peil.scenario.ScenarioReader;
import peil.source.FrameSender;
import peil.source.FrameSource;

/**
 * The jars that are shipped, on a cluster of separate processes. It runs with {@code -Pcluster}.
 */
@Tag("cluster")
@Timeout(400)
class ClusterITCase {
  private static final String OPTIONS =
      "--receiver peil-gaussian --adapt always --delivery exactly-once --checkpoint-interval 500"
          + " --compare cubic,learned-filter";
  private static final Set<String> STREAMS = Set.of("a", "b", "c");

  private final List<DecodedFrame> output = new CopyOnWriteArrayList<>();
  private FrameSource frames;
  private FrameSender sender;
  private int sent;

  private void send(int framesEach) throws Exception {
    for (int i = 0; i < framesEach * STREAMS.size(); i++, sent++) {
      sender.publish(frames.next());
    }
  }

  private void awaitOutput() throws InterruptedException {
    while (output.size() < sent) {
      Thread.sleep(50);
    }
  }

  /** Sends on until each stream's latest frame was decoded with at least its given version. */
  private Map<String, Long> awaitVersions(ToLongFunction<String> least) throws Exception {
    while (true) {
      send(20);
      awaitOutput();
      Map<String, Long> latest =
          output.stream()
              .collect(
                  Collectors.toMap(
                      DecodedFrame::stream, DecodedFrame::modelVersion, (earlier, later) -> later));
      if (STREAMS.stream().allMatch(stream -> latest.get(stream) >= least.applyAsLong(stream))) {
        return latest;
      }
    }
  }

  @Test
  void noFrameAndNoAdaptedModelIsLostToAKillOrToARescale(@TempDir Path folder) throws Exception {
    frames =
        ScenarioReader.parse(
                "test",
                STREAMS.stream()
                    .map(
                        id ->
                            "\n- {id: "
                                + id
                                + ", prb: 6, segments: [{frames: 99999, channel: ETU, speed_kmh:"
                                + " 360, snr_db: 30}]}")
                    .collect(Collectors.joining("", "streams:", "")))
            .open();
    try (ProcessCluster cluster =
            new ProcessCluster(Path.of(".."), folder.resolve("flink"), 2, ExamplePlugin.jar());
        Launched broker =
            new Launched(Path.of("../peil"), folder, "broker", "--json", "--kafka-port", "0")) {
      ClientSettings kafka = ClientSettings.of(broker.awaitLine("ready").get("bootstrap").asText());
      String options = OPTIONS + " --bootstrap " + kafka.bootstrap();
      String job = cluster.run(List.of("-p", "2"), options);
      // As in Compose, the filter has reached the JobManager with the job's libraries.
      assertThat(
              ((HttpURLConnection)
                      cluster
                          .webUi()
                          .resolve("/jobs/" + job + "/yarn-cancel")
                          .toURL()
                          .openConnection())
                  .getResponseCode())
          .isEqualTo(403);
      Results recorder =
          new Results() {
            @Override
            public void symbols(DecodedFrame frame) {
              output.add(frame);
            }
          };
      try (FrameSender opened = new FrameSender(kafka.asMap(), Topics.DEFAULT);
          TopicReader reader =
              new TopicReader(
                  kafka,
                  List.of(Topics.DEFAULT.symbols()),
                  TopicReader.From.OLDEST,
                  new Dispatcher(Topics.DEFAULT, any -> true, List.of(recorder)));
          ModelDesk desk = new ModelDesk(kafka, Topics.DEFAULT)) {
        sender = opened;
        send(64);
        Map<String, Long> adapted = awaitVersions(stream -> 2);

        // Each TaskManager has one slot, so both hold a part of the job.
        send(10);
        cluster.killTaskManager();
        awaitVersions(adapted::get);
        assertThat(STREAMS)
            .allSatisfy(
                stream ->
                    assertThat(output)
                        .filteredOn(frame -> frame.stream().equals(stream))
                        .extracting(DecodedFrame::modelVersion)
                        .isSorted());

        // A second job on TaskManagers that have loaded TensorFlow. In another group it takes up
        // nothing from the models topic, so its models can only come from the savepoint.
        String savepoint = cluster.stop(job);
        Map<String, Model> saved = new HashMap<>();
        for (Map.Entry<String, List<ModelDesk.Version>> stream : desk.versions().entrySet()) {
          saved.put(
              stream.getKey(),
              desk.model(
                      stream.getKey(),
                      stream.getValue().get(stream.getValue().size() - 1).modelVersion())
                  .orElseThrow());
        }
        cluster.run(
            List.of("-p", "1", "-s", savepoint),
            options.replace("always", "off") + " --group other");
        awaitVersions(stream -> saved.get(stream).version());
        for (String stream : STREAMS) {
          assertThat(desk.versions().get(stream)).hasSize(1);
          assertThat(desk.model(stream, saved.get(stream).version()).orElseThrow().weights())
              .isEqualTo(saved.get(stream).weights());
          assertThat(output)
              .filteredOn(frame -> frame.stream().equals(stream))
              .extracting(DecodedFrame::index)
              .containsExactlyElementsOf(
                  LongStream.range(0, sent / STREAMS.size()).boxed().toList());
        }
        reader.checkAlive();
      }
    }
  }
}
