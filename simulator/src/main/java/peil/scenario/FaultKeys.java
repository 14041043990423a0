package peil.scenario;

import static peil.scenario.YamlMap.number;
import static peil.scenario.YamlMap.whole;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import peil.channel.Fault;
import peil.channel.Profile;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;

/** The keys of a segment that give its {@link Fault}s. */
final class FaultKeys {
  static final List<String> KEYS =
      List.of(
          "iq_gain_db",
          "iq_phase_deg",
          "amplifier_backoff_db",
          "amplifier_smoothness",
          "linewidth_hz",
          "impulses_per_second",
          "impulse_us",
          "impulse_power_db",
          "spurs",
          "noise_bands",
          "paths",
          "neighbours");

  private static final List<String> SPUR_KEYS = List.of("hz", "power_db");
  private static final List<String> BAND_KEYS = List.of("hz", "width_hz", "power_db");
  private static final List<String> PATH_KEYS = List.of("delay_us", "power_db");
  private static final List<String> NEIGHBOUR_KEYS =
      List.of(
          "cell_id",
          "power_db",
          "timing_us",
          "cfo_hz",
          "ports",
          "occupancy",
          "modulation",
          "sync",
          "channel");

  /** Of the lists' items. */
  static final List<String> ITEM_KEYS =
      Stream.of(SPUR_KEYS, BAND_KEYS, PATH_KEYS, NEIGHBOUR_KEYS)
          .flatMap(List::stream)
          .distinct()
          .toList();

  private static final int MAX_ITEMS = 16;

  /** Each fault checks its own range. */
  private static final Function<String, Double> NUMBER = number(-1e12, 1e12);

  private final YamlMap yaml;
  private final Bandwidth bandwidth;
  private final List<Fault> faults = new ArrayList<>();

  private FaultKeys(YamlMap yaml, Bandwidth bandwidth) {
    this.yaml = yaml;
    this.bandwidth = bandwidth;
  }

  static List<Fault> read(YamlMap yaml, Bandwidth bandwidth) {
    FaultKeys keys = new FaultKeys(yaml, bandwidth);
    keys.readSingles();
    keys.readLists();
    return keys.faults;
  }

  private void readSingles() {
    needs("amplifier_backoff_db", "amplifier_smoothness");
    needs("impulses_per_second", "impulse_us", "impulse_power_db");
    if (yaml.has("iq_gain_db") || yaml.has("iq_phase_deg")) {
      faults.add(
          new Fault.IqImbalance(
              value("iq_gain_db", 0, db -> new Fault.IqImbalance(db, 0)),
              value("iq_phase_deg", 0, degrees -> new Fault.IqImbalance(0, degrees))));
    }
    if (yaml.has("amplifier_backoff_db")) {
      faults.add(
          new Fault.Amplifier(
              value("amplifier_backoff_db", 0, db -> new Fault.Amplifier(db, 2)),
              value("amplifier_smoothness", 2, p -> new Fault.Amplifier(0, p))));
    }
    if (yaml.has("linewidth_hz")) {
      faults.add(yaml.value("linewidth_hz", NUMBER.andThen(Fault.PhaseNoise::new)));
    }
    if (yaml.has("impulses_per_second")) {
      faults.add(
          new Fault.Impulses(
              value("impulses_per_second", 0, rate -> new Fault.Impulses(rate, 3, 0)),
              value("impulse_us", 3, micros -> new Fault.Impulses(0, micros, 0)),
              value("impulse_power_db", 20, db -> new Fault.Impulses(0, 3, db))));
    }
  }

  /** Tries a value in a fault of its own, so that a complaint names this key and its line. */
  private double value(String key, double otherwise, Function<Double, Fault> alone) {
    yaml.value(key, NUMBER.andThen(alone), alone.apply(otherwise));
    return yaml.value(key, NUMBER, otherwise);
  }

  private void readLists() {
    list("spurs", SPUR_KEYS, item -> new Fault.Spur(item.value("hz", NUMBER), power(item)));
    list(
        "noise_bands",
        BAND_KEYS,
        item ->
            new Fault.NoiseBand(
                item.value("hz", NUMBER), item.value("width_hz", NUMBER), power(item)));
    list("paths", PATH_KEYS, item -> new Fault.Echo(item.value("delay_us", NUMBER), power(item)));
    list("neighbours", NEIGHBOUR_KEYS, FaultKeys::neighbour);
  }

  private static Fault neighbour(YamlMap item) {
    return new Fault.Neighbour(
        item.value("cell_id", whole(0, Link.CELL_IDS - 1)).intValue(),
        power(item),
        item.value("timing_us", NUMBER, 0.0),
        item.value("cfo_hz", NUMBER, 0.0),
        item.value("ports", whole(1, 2), 1L).intValue(),
        item.value("occupancy", NUMBER, 0.0),
        item.value("modulation", Modulation::parse, Modulation.QAM16),
        item.value("sync", YamlMap::flag, false),
        item.has("channel") ? item.value("channel", Profile::parse) : null);
  }

  private static double power(YamlMap item) {
    return item.value("power_db", NUMBER);
  }

  private void needs(String main, String... details) {
    for (String detail : details) {
      if (yaml.has(detail) && !yaml.has(main)) {
        throw yaml.error(detail, "needs '" + main + "'");
      }
    }
  }

  /** An empty list takes back one that was merged in. */
  private void list(String key, List<String> itemKeys, Function<YamlMap, Fault> read) {
    for (YamlMap item : yaml.optionalList(key, MAX_ITEMS, itemKeys)) {
      try {
        Fault fault = read.apply(item);
        fault.check(bandwidth);
        faults.add(fault);
      } catch (IllegalArgumentException e) {
        throw item.error(key, String.valueOf(e.getMessage()));
      }
    }
  }
}
