package peil.scenario;

import static peil.scenario.YamlMap.number;
import static peil.scenario.YamlMap.whole;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import peil.channel.Conditions;
import peil.channel.Fault;
import peil.channel.Profile;
import peil.input.BadInputException;
import peil.input.TextFile;
import peil.message.Frame;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Duplex;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.TddConfiguration;
import peil.scenario.Scenario.Segment;
import peil.scenario.Scenario.StreamPlan;
import peil.signalling.Mib;

/** Reads scenarios. Anything wrong ends in a {@link BadInputException} with the line and key. */
public final class ScenarioReader {
  private static final long FORMAT_VERSION = 1;
  private static final int MAX_MEBIBYTES = 2;
  private static final int MAX_STREAMS = 1000;
  private static final int MAX_SEGMENTS = 50_000;
  private static final long MAX_FRAMES = 1_000_000_000_000L;

  private static final List<String> SCENARIO_KEYS = List.of("version", "seed", "streams");
  private static final List<String> STREAM_KEYS =
      List.of(
          "id",
          "cell_id",
          "prb",
          "modulation",
          "send_symbols",
          "trainable_every",
          "segments",
          "ports",
          "prefix",
          "duplex",
          "tdd_config",
          "sync",
          "first_sfn",
          "occupancy",
          "clock_ppm",
          "timing_offset_us");
  private static final List<String> SEGMENT_KEYS =
      Stream.concat(
              Stream.of("frames", "channel", "taps", "speed_kmh", "snr_db", "cfo_hz"),
              FaultKeys.KEYS.stream())
          .toList();
  private static final List<String> TAP_KEYS = List.of("delay_ns", "power_db");

  private ScenarioReader() {}

  /** The keys of every level. */
  static List<String> allKeys() {
    return Stream.of(SCENARIO_KEYS, STREAM_KEYS, SEGMENT_KEYS, TAP_KEYS, FaultKeys.ITEM_KEYS)
        .flatMap(List::stream)
        .toList();
  }

  public static Scenario read(Path file) {
    return parse(file.toString(), TextFile.read(file, MAX_MEBIBYTES));
  }

  /** Reads a scenario from text; {@code name} stands for it in messages. */
  public static Scenario parse(String name, String text) {
    try {
      return scenario(name, text);
    } catch (BadInputException e) {
      throw YamlTypos.explain(name, text, e, mended -> scenario(name, mended));
    }
  }

  /** Reads a segment's fault keys alone, such as {@code iq_gain_db: 1, linewidth_hz: 100}. */
  public static List<Fault> parseFaults(String name, String text, Bandwidth bandwidth) {

    String mapping =
        text.strip().startsWith("{") || text.strip().contains("\n") ? text : "{" + text + "}";
    try {
      return faults(name, mapping, bandwidth);
    } catch (BadInputException e) {
      throw YamlTypos.explain(name, mapping, e, mended -> faults(name, mended, bandwidth));
    }
  }

  private static List<Fault> faults(String name, String mapping, Bandwidth bandwidth) {
    return FaultKeys.read(YamlMap.parse(name, mapping, FaultKeys.KEYS), bandwidth);
  }

  private static Scenario scenario(String name, String text) {
    YamlMap root = YamlMap.parse(name, text, SCENARIO_KEYS);
    long version = root.value("version", whole(0, Long.MAX_VALUE), FORMAT_VERSION);
    if (version != FORMAT_VERSION) {
      throw root.error("version", version + " is unknown; this release reads " + FORMAT_VERSION);
    }
    long seed = root.value("seed", whole(Long.MIN_VALUE, Long.MAX_VALUE), 1L);
    Map<String, StreamPlan> streams = new LinkedHashMap<>();
    int segments = 0;
    for (YamlMap yaml : root.list("streams", MAX_STREAMS, STREAM_KEYS)) {
      StreamPlan stream = stream(yaml);
      if (streams.putIfAbsent(stream.id(), stream) != null) {
        throw yaml.error("id", "'" + stream.id() + "' is the id of an earlier stream");
      }
      segments += stream.segments().size();
      if (segments > MAX_SEGMENTS) {
        throw yaml.error("segments", "the streams have more than " + MAX_SEGMENTS + " in all");
      }
    }
    return new Scenario(seed, List.copyOf(streams.values()));
  }

  private static StreamPlan stream(YamlMap yaml) {
    boolean sync = yaml.value("sync", YamlMap::flag, false);
    Duplex duplex = yaml.value("duplex", Duplex::parse, Duplex.FDD);
    if (duplex == Duplex.TDD ? !sync : yaml.has("tdd_config")) {
      throw duplex == Duplex.TDD
          ? yaml.error("duplex", "tdd needs 'sync: true'")
          : yaml.error("tdd_config", "needs 'duplex: tdd'");
    }
    Scenario.Radio radio =
        new Scenario.Radio(
            yaml.value("first_sfn", whole(0, Mib.FRAME_NUMBERS - 1), 0L).intValue(),
            yaml.value("occupancy", number(0, 1), 1.0),
            yaml.value("clock_ppm", number(-1000, 1000), 0.0),
            yaml.value("timing_offset_us", number(-100_000, 100_000), 0.0),
            duplex == Duplex.TDD
                ? new TddConfiguration(
                    yaml.value("tdd_config", whole(0, TddConfiguration.COUNT - 1), 2L).intValue())
                : null);
    for (String key : List.of("first_sfn", "occupancy")) {
      if (yaml.has(key) && !sync) {
        throw yaml.error(key, "needs 'sync: true'");
      }
    }
    String id = yaml.value("id", Frame::checkStream);
    Bandwidth bandwidth =
        yaml.value(
            "prb",
            whole(Long.MIN_VALUE, Long.MAX_VALUE).andThen(Bandwidth::ofPrb),
            Bandwidth.PRB_50);
    return new StreamPlan(
        id,
        new Link(
                bandwidth,
                yaml.value("modulation", Modulation::parse, Modulation.QAM16),
                yaml.value("cell_id", whole(0, Link.CELL_IDS - 1), 0L).intValue(),
                0,
                yaml.value(
                    "ports", whole(Long.MIN_VALUE, Long.MAX_VALUE).andThen(Link::checkPorts), 1),
                !sync ? Load.FULL : radio.occupancy() < 1 ? Load.UNKNOWN : Load.SIGNALLED)
            .with(yaml.value("prefix", CyclicPrefix::parse, CyclicPrefix.NORMAL), duplex),
        yaml.value("send_symbols", YamlMap::flag, true),
        yaml.value("trainable_every", whole(0, MAX_FRAMES), 1L),
        yaml.list("segments", MAX_SEGMENTS, SEGMENT_KEYS).stream()
            .map(segment -> segment(segment, bandwidth))
            .toList(),
        radio);
  }

  private static Segment segment(YamlMap yaml, Bandwidth bandwidth) {
    long frames = yaml.value("frames", whole(1, MAX_FRAMES));
    Profile profile = profile(yaml);
    boolean needsSpeed = profile.moves() || yaml.has("speed_kmh");
    return new Segment(
        frames,
        profile,
        needsSpeed ? yaml.value("speed_kmh", number(0, Conditions.MAX_SPEED_KMH)) : 0,
        yaml.value("snr_db", number(Conditions.MIN_SNR_DB, Conditions.MAX_SNR_DB)),
        yaml.value(
            "cfo_hz",
            number(-Conditions.MAX_CFO_HZ, Conditions.MAX_CFO_HZ).andThen(OptionalDouble::of),
            OptionalDouble.empty()),
        FaultKeys.read(yaml, bandwidth));
  }

  private static Profile profile(YamlMap yaml) {
    if (!yaml.has("taps")) {
      return yaml.value("channel", Profile::parse);
    }
    if (yaml.has("channel")) {
      throw yaml.error("taps", "give either 'channel' or 'taps', not both");
    }
    List<YamlMap> taps = yaml.list("taps", Profile.MAX_TAPS, TAP_KEYS);
    return Profile.rayleigh(
        "taps",
        taps.stream()
            .mapToDouble(tap -> tap.value("delay_ns", number(0, Profile.MAX_DELAY_NANOS)))
            .toArray(),
        taps.stream().mapToDouble(tap -> tap.value("power_db", number(-200, 200))).toArray());
  }
}
