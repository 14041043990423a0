package peil.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.Session;
import org.tensorflow.Signature;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;
import peil.ExamplePlugin;
import peil.cli.Launched;
import peil.message.AdaptationEvent;
import peil.message.Frame;
import peil.message.Topics;
import peil.message.WindowReport;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.scenario.ScenarioReader;
import peil.source.FrameSource;
import peil.tensor.internal.Graphs;

/** The example's receivers, and a SavedModel, in the job. */
@Timeout(300)
class PluginITCase {
  @TempDir static Path folder;
  private static TestCluster cluster;

  @BeforeAll
  static void start() throws Exception {
    cluster = new TestCluster(folder);
  }

  @AfterAll
  static void stop() throws Exception {
    cluster.close();
  }

  private static List<Frame> frames(int prb, int count) throws IOException {
    List<Frame> frames = new ArrayList<>();
    try (FrameSource source =
        ScenarioReader.parse(
                "test",
                "streams: [{id: a, prb: "
                    + prb
                    + ", segments: [{frames: 9999, channel: ETU, speed_kmh: 360, snr_db: 30}]}]")
            .open()) {
      while (frames.size() < count) {
        frames.add(source.next());
      }
    }
    return frames;
  }

  @Test
  void aLearnedPlugInTrainsAndIsFineTunedPublishedAndRestored() throws Exception {
    String plugin = "--plugin=" + ExamplePlugin.jar();
    Path trained = folder.resolve("trained.model");
    try (Launched train =
        new Launched(
            Path.of("../peil"),
            folder,
            "train",
            plugin,
            "--receiver=learned-filter",
            "--prb=6,25",
            "--frames=600",
            "--epochs=2",
            "--json",
            "--out=" + trained)) {
      List<JsonNode> lines = train.await().json();
      assertThat(lines.get(1).get("loss").asDouble())
          .isLessThan(lines.get(0).get("loss").asDouble());
    }
    String options =
        plugin
            + " --model "
            + trained
            + " --compare cubic,learned-filter --adapt-rate 0.003 --adapt ";
    Topics topics = new Topics("plugin");
    List<Frame> frames = frames(15, 1000);
    String savepoint;
    Model tuned;
    int sent = 0;
    try (JobOnKafka job = new JobOnKafka(cluster, topics, "first", null, options + "always");
        JobOnKafka without = new JobOnKafka(cluster, topics, "without", null, "--adapt off");
        ModelDesk desk = new ModelDesk(cluster.client, topics, "first")) {
      while (job.events.stream().noneMatch(event -> event.event().equals("published"))) {
        job.send(frames.subList(sent, sent += 64));
        long windows = sent / 64;
        job.await(
            () ->
                job.events.stream().filter(event -> event.serBefore() != null).count() >= windows);
      }
      AdaptationEvent published = job.event("published");
      assertThat(published.serAfter()).isLessThan(published.serBefore());
      assertThat(job.windows)
          .extracting(WindowReport::receiver)
          .contains("learned-filter", "cubic");
      tuned = desk.model("a", published.modelVersion()).orElseThrow();
      assertThat(tuned.sameWeights(ModelCodec.read(trained))).isFalse();
      savepoint = job.savepoint();
      assertThat(without.rejects).as("a job without the plug-in lets its models pass").isEmpty();
    }
    // Another group takes up nothing from the topic, so the model can only come from the savepoint.
    try (JobOnKafka job = new JobOnKafka(cluster, topics, "second", savepoint, options + "off");
        ModelDesk desk = new ModelDesk(cluster.client, topics, "second")) {
      while (desk.versions().isEmpty()) {
        Thread.sleep(100);
      }
      assertThat(desk.model("a", tuned.version()).orElseThrow().weights())
          .isEqualTo(tuned.weights());
      assertThat(desk.request("a", ModelCodec.shipped("peil-wiener"), false).reason())
          .contains("not for learned-filter");
      job.send(frames.subList(sent, sent + 1));
      job.await(
          () -> job.symbols.stream().anyMatch(frame -> frame.modelVersion() == tuned.version()));
    }
    try (JobOnKafka job = new JobOnKafka(cluster, topics, "third", savepoint, "--adapt off")) {
      assertThat(job.event("restarted").reason())
          .contains("version " + tuned.version() + " is for learned-filter");
    }
  }

  @Test
  void aSavedModelDecodesItsBandwidthAndTheJobRejectsOthers() throws Exception {
    Path saved = folder.resolve("saved");
    try (Graph graph = Graphs.create();
        Session session = new Session(graph)) {
      Ops tf = Ops.create(graph);
      Operand<TFloat32> pilots =
          tf.placeholder(TFloat32.class, Placeholder.shape(Shape.of(-1, 14, 180, 2)));
      Operand<TFloat32> spread =
          tf.nn.avgPool(pilots, List.of(1L, 5L, 7L, 1L), List.of(1L, 1L, 1L, 1L), "SAME");
      SavedModelBundle.exporter(saved.toString())
          .withSession(session)
          .withSignature(
              Signature.builder()
                  .input("pilots", pilots)
                  .output("channel", tf.math.mul(spread, tf.constant(21f)))
                  .build())
          .export();
    }
    try (JobOnKafka job = new JobOnKafka(cluster, "--receiver saved-model:" + saved)) {
      job.send(frames(6, 1));
      job.send(frames(15, 10));
      assertThat(job.rejects(1).get(0).reason()).endsWith("takes frames of 15 PRB, not of 6");
      WindowReport window = job.windows(10).get(0);
      assertThat(window.receiver()).isEqualTo("saved-model:" + saved);
      assertThat(window.ser()).isLessThan(0.7);
      assertThat(job.restarts()).isEqualTo("0");
    }
  }
}
