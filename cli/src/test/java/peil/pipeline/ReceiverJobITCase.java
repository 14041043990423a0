package peil.pipeline;

import org.apache.flink.configuration.WebOptions;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.test.junit5.InjectMiniCluster;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import peil.embedded.EmbeddedKafka;
import peil.message.DecodedFrame;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.message.Reject;
import peil.message.Samples;
import peil.message.WindowReport;
import peil.message.wire.Wire;
import peil.ofdm.ComplexVector;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.scenario.ScenarioReader;
import peil.source.FrameSource;

/** The job from Kafka to Kafka, against the library. */
@Timeout(120)
class ReceiverJobITCase {
  private static final InMemoryReporter METRICS = InMemoryReporter.create();

  @RegisterExtension
  static final MiniClusterExtension FLINK =
      new MiniClusterExtension(
          new MiniClusterResourceConfiguration.Builder()
              .setNumberSlotsPerTaskManager(2)
              .setConfiguration(
                  METRICS.addToConfiguration(
                      new Configuration()
                          .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
                          .set(JobManagerOptions.BIND_HOST, "127.0.0.1").set(WebOptions.TMP_DIR, "target")))
              .build());

  private static final String SCENARIO =
      """
      streams:
        - {id: a, cell_id: 7, segments: [{frames: 25, channel: EVA, speed_kmh: 120, snr_db: 25}]}
        - {id: b, cell_id: 302, prb: 6, modulation: qpsk, segments: [{frames: 40, channel: ETU, speed_kmh: 360, snr_db: 10}]}
        - {id: c, cell_id: 149, prb: 75, modulation: 64qam, segments: [{frames: 3, channel: HST, speed_kmh: 300, snr_db: 20}]}
      """;

  private static EmbeddedKafka broker;
  private static MiniCluster cluster;
  private static List<Frame> frames;

  @BeforeAll
  static void start(@TempDir Path folder, @InjectMiniCluster MiniCluster injected)
      throws IOException {
    broker = new EmbeddedKafka(folder, 0);
    cluster = injected;
    frames = new ArrayList<>();
    try (FrameSource source = ScenarioReader.parse("test", SCENARIO).open()) {
      for (Frame frame = source.next(); frame != null; frame = source.next()) {
        frames.add(frame);
      }
    }
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static List<Frame> stream(String id) {
    return frames.stream().filter(frame -> frame.stream().equals(id)).toList();
  }

  private static Decoded decode(Receiver receiver, Frame frame) {
    ComplexVector samples = new ComplexVector(frame.link().bandwidth().samplesPerFrame());
    frame.samples().copyTo(samples);
    return receiver.receive(samples, frame.link());
  }

  /** Checks each stream's order and symbols, and returns the library's count of errors. */
  private static long assertEqualToTheLibrary(List<DecodedFrame> output, ReceiverKind kind) {
    long errors = 0;
    try (Receiver library = kind.open()) {
      for (String id : List.of("a", "b", "c")) {
        List<DecodedFrame> decoded =
            output.stream().filter(frame -> frame.stream().equals(id)).toList();
        assertThat(decoded)
            .extracting(DecodedFrame::index)
            .isEqualTo(stream(id).stream().map(Frame::index).toList());
        for (Frame frame : stream(id)) {
          byte[] expected = decode(library, frame).symbols();
          assertThat(decoded.get((int) frame.index()).symbols()).isEqualTo(expected);
          errors +=
              IntStream.range(0, expected.length)
                  .filter(i -> expected[i] != frame.sentSymbols()[i])
                  .count();
        }
      }
    }
    return errors;
  }

  @ParameterizedTest
  @EnumSource(names = {"PEIL_GAUSSIAN", "LS", "LMMSE"})
  void theJobsSymbolsAndErrorCountsAreTheLibrarys(ReceiverKind kind) throws Exception {
    try (JobOnKafka run = new JobOnKafka(broker, cluster, kind)) {
      run.send(frames);
      long errors = assertEqualToTheLibrary(run.symbols(frames.size()), kind);
      List<WindowReport> windows = run.windows(frames.size());
      assertThat(windows.stream().mapToLong(WindowReport::symbolErrors).sum())
          .isPositive()
          .isEqualTo(errors);
      assertThat(windows)
          .allSatisfy(
              window -> {
                assertThat(window.modelVersion()).isEqualTo(kind.learned() ? 1 : 0);
                assertThat(window.latencyMs().p99()).isPositive();
              });
    }
  }

  @Test
  void theSymbolsAreUnchangedWhenTheSentSymbolsAreStripped() throws Exception {
    try (JobOnKafka run = new JobOnKafka(broker, cluster, ReceiverKind.PEIL_GAUSSIAN)) {
      run.send(frames.stream().map(Frame::withoutSentSymbols).toList());
      assertEqualToTheLibrary(run.symbols(frames.size()), ReceiverKind.PEIL_GAUSSIAN);
      assertThat(run.windows(frames.size()))
          .allSatisfy(
              window -> {
                assertThat(window.ser()).isNull();
                assertThat(window.evm()).isPositive();
              });
    }
  }

  @Test
  void badRecordsAreRejectedWithTheirPlaceAndTheJobGoesOn() throws Exception {
    Frame good = stream("b").get(0);
    byte[] whole = FrameCodec.encode(good);
    ComplexVector nan = new ComplexVector(1920);
    nan.set(3, Float.NaN, 0);
    Map<String, byte[]> bad = new LinkedHashMap<>();
    bad.put("not a message", "garbage".getBytes(UTF_8));
    bad.put("cut short", Arrays.copyOf(whole, whole.length / 2));
    bad.put("null", null);
    bad.put(
        "format version 9",
        Wire.Frame.parseFrom(whole).toBuilder().setFormatVersion(9).build().toByteArray());
    bad.put(
        "NaN",
        FrameCodec.encode(
            new Frame("b", 0, 0, good.link(), Samples.float32(nan), null, false, false)));
    bad.put(
        "wrong length", Wire.Frame.parseFrom(whole).toBuilder().setPrb(15).build().toByteArray());

    try (JobOnKafka run = new JobOnKafka(broker, cluster, ReceiverKind.LS)) {
      List<RecordMetadata> places = new ArrayList<>();
      for (byte[] value : bad.values()) {
        places.add(run.send("b", value));
      }
      run.send(List.of(good));
      assertThat(run.symbols(1)).extracting(DecodedFrame::index).containsExactly(0L);
      List<Reject> rejects =
          run.rejects(bad.size()).stream()
              .sorted(Comparator.comparingLong(Reject::offset))
              .toList();
      assertThat(rejects)
          .zipSatisfy(
              bad.keySet(), (reject, reason) -> assertThat(reject.reason()).contains(reason));
      assertThat(rejects)
          .zipSatisfy(
              places,
              (reject, place) ->
                  assertThat(List.of(reject.topic(), reject.partition(), reject.offset()))
                      .isEqualTo(List.of(place.topic(), place.partition(), place.offset())));
      assertThat(
              METRICS.findJobMetricGroups(run.job.getJobID(), "numRestarts").stream()
                  .map(metric -> ((Gauge<?>) metric.f2).getValue().toString()))
          .containsExactly("0");
    }
  }

  @Test
  void anAllZeroFrameThenSilenceGivesFiniteFiguresOnKafkaAndInFlink() throws Exception {
    Frame like = stream("b").get(0);
    try (JobOnKafka run = new JobOnKafka(broker, cluster, ReceiverKind.PEIL_GAUSSIAN)) {
      run.send(
          List.of(
              new Frame(
                  "zero",
                  0,
                  0,
                  like.link(),
                  Samples.int16(new ComplexVector(1920)),
                  like.sentSymbols(),
                  false,
                  false)));
      WindowReport window = run.windows(1).get(0);
      assertThat(window.ser()).isCloseTo(0.75, within(0.1));
      Map<String, Double> figures =
          Map.of(
              "ser",
              window.ser(),
              "ber",
              window.ber(),
              "evm",
              window.evm(),
              "cfoHz",
              window.cfoHz(),
              "latencyP50Ms",
              window.latencyMs().p50(),
              "latencyP99Ms",
              window.latencyMs().p99());
      figures.forEach(
          (name, value) -> {
            assertThat(value).as(name).isFinite();
            Gauge<?> gauge =
                (Gauge<?>)
                    METRICS.findMetric(run.job.getJobID(), "stream\\.zero\\." + name).orElseThrow();
            assertThat(gauge.getValue()).isEqualTo(value);
          });
    }
  }

  @Test
  void aCheckpointCompletesWhileTheJobRuns() throws Exception {
    try (JobOnKafka run = new JobOnKafka(broker, cluster, ReceiverKind.LS)) {
      run.send(stream("a").subList(0, 4));
      org.apache.flink.runtime.testutils.CommonTestUtils.waitForCheckpoint(
          run.job.getJobID(), cluster, 1);
      assertThat(run.windows(4)).extracting(WindowReport::frames).containsExactly(4L);
    }
  }
}
