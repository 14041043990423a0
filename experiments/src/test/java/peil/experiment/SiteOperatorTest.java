package peil.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.internal.SiteReports;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Profile;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.frontend.FrontEnd;
import peil.frontend.SampledFrame;
import peil.message.Frame;
import peil.message.Json;
import peil.message.Samples;
import peil.message.SiteReport;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.model.SiteProfile;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Load;
import peil.ofdm.Modulation;
import peil.ofdm.Oscillator;
import peil.receiver.Decoded;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.scenario.ScenarioReader;
import peil.stream.DecoderSettings;
import peil.stream.Lockstep;
import peil.tensor.Device;

/** Decoding under a profile stays a function of samples, link and model, whatever those are. */
class SiteOperatorTest {
  private static final String FAULTS =
      "iq_gain_db: 1, iq_phase_deg: 5, amplifier_backoff_db: 3, spurs: [{hz: 213.7e3, power_db:"
          + " -5}], impulses_per_second: 2000, noise_bands: [{hz: -600e3, width_hz: 100e3,"
          + " power_db: -12}], linewidth_hz: 50, paths: [{delay_us: 8, power_db: -8}], neighbours:"
          + " [{cell_id: 13, power_db: -6}, {cell_id: 44, power_db: -6, timing_us: 450}]";

  private static Model model;

  @BeforeAll
  static void learnEveryKind() throws Exception {
    model =
        new SiteRun(0, "cell_id: 7, prb: 15", "frames: 220, " + SiteRun.OPEN + ", " + FAULTS)
            .modelAt(220);
    assertThat(model.site().faults())
        .extracting(SiteProfile.Fault::kind)
        .contains(
            "iq-imbalance",
            "spur",
            "impulses",
            "noise-colour",
            "neighbour",
            "delay-profile",
            "amplifier",
            "phase-noise");
  }

  private static List<Transmission> frames(Bandwidth bandwidth, int count, String faults) {
    Air air = new Air(bandwidth, Seeds.random(9, "other"));
    Conditions conditions =
        new Conditions(
            Profile.EVA, 120, 30, 2100, ScenarioReader.parseFaults("faults", faults, bandwidth));
    return IntStream.range(0, count)
        .mapToObj(
            n -> air.send(new Link(bandwidth, Modulation.QAM16, 7, n % Link.SUBFRAMES), conditions))
        .map(
            sent ->
                new Transmission(
                    sent.link(), conditions, sent.symbols(), sent.samples().copy(), sent.channel()))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static double differing(byte[] these, byte[] those) {
    return IntStream.range(0, these.length).filter(i -> these[i] != those[i]).count()
        / (double) these.length;
  }

  @Test
  void aResultDependsOnNeitherTheBatchNorEarlierFramesNorTheModelsFile() {
    List<Transmission> frames = frames(Bandwidth.PRB_15, 11, FAULTS);
    try (Receiver batched = ReceiverKind.PEIL_WIENER.open(model, 3);
        Receiver single =
            ReceiverKind.PEIL_WIENER.open(ModelCodec.decode(ModelCodec.encode(model)), 3)) {
      IntFunction<Decoded> results =
          batched.receiveSamples(
              frames.stream()
                  .map(sent -> new SampledFrame(sent.samples(), sent.link(), 0))
                  .toList());
      List<float[]> together =
          IntStream.range(0, frames.size())
              .mapToObj(i -> results.apply(i).equalized().re().clone())
              .toList();
      for (int i = frames.size() - 1; i >= 0; i--) {
        assertThat(single.receive(frames.get(i).samples(), frames.get(i).link()).equalized().re())
            .isEqualTo(together.get(i));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-30f, 3e-4f, 1e25f})
  void norOnTheScale(float scale) {
    Transmission sent = frames(Bandwidth.PRB_15, 1, FAULTS).get(0);
    try (Receiver receiver = ReceiverKind.PEIL_WIENER.open(model, 3)) {
      byte[] plain = receiver.receive(sent.samples(), sent.link()).symbols();
      sent.samples().scale(scale);
      assertThat(differing(receiver.receive(sent.samples(), sent.link()).symbols(), plain))
          .isLessThan(0.002);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PRB_25", "PRB_75"})
  void aProfileServesAnotherBandwidth(Bandwidth bandwidth) {
    try (Receiver with = ReceiverKind.PEIL_WIENER.open(model, 3);
        Receiver without = ReceiverKind.PEIL_WIENER.open(null, 3)) {
      List<Transmission> frames = frames(bandwidth, 6, FAULTS);
      ToDoubleFunction<Receiver> errors =
          receiver ->
              frames.stream()
                  .mapToDouble(
                      sent ->
                          differing(
                              receiver.receive(sent.samples(), sent.link()).symbols(),
                              sent.symbols()))
                  .sum();
      assertThat(errors.applyAsDouble(with)).isLessThan(errors.applyAsDouble(without) / 3);
    }
  }

  @Test
  void anObservationIsRefusedAsTheProfileActsBeforeIt() {
    Transmission sent = frames(Bandwidth.PRB_15, 1, FAULTS).get(0);
    try (Receiver receiver = ReceiverKind.PEIL_WIENER.open(model)) {
      assertThatThrownBy(
              () -> receiver.receive(new FrontEnd().observe(sent.samples(), sent.link())))
          .hasMessageContaining("needs each frame's samples");
    }
  }

  private static Model learn(Model start, IntFunction<Frame> frames) throws InterruptedException {
    Model[] newest = {start};
    DecoderSettings decoder =
        new DecoderSettings(
            ReceiverKind.PEIL_WIENER, ModelCodec.encode(start), List.of(), 2, Device.Choice.CPU);
    try (Lockstep lockstep =
        new Lockstep(
            decoder,
            AdaptationSettings.DEFAULT.withSite(AdaptationSettings.Site.ONLY),
            100,
            window -> {},
            (stream, decision) ->
                newest[0] = Objects.requireNonNullElse(decision.published(), newest[0]))) {
      for (int n = 0; n < 72; n++) {
        lockstep.accept(frames.apply(n), null);
      }
    }
    return ModelCodec.decode(ModelCodec.encode(newest[0]));
  }

  @Test
  void aSenderThatMovesTheSignalLeavesTheFaultsWhereTheRadioHasThem() throws Exception {
    List<Transmission> frames =
        frames(
            Bandwidth.PRB_15,
            72,
            "iq_gain_db: 1, iq_phase_deg: 5, spurs: [{hz: 213.7e3, power_db: -5}]");
    Model learned =
        learn(
            ModelCodec.shipped("peil-wiener"),
            n -> {
              double removedHz = 2100 + 40 * Math.sin(n);
              ComplexVector moved = new ComplexVector(Bandwidth.PRB_15.samplesPerFrame());
              Oscillator.fill(moved, 0, -2 * Math.PI * removedHz / Bandwidth.PRB_15.sampleRateHz());
              moved.multiply(frames.get(n).samples());
              Link link =
                  new Link(
                      Bandwidth.PRB_15,
                      Modulation.QAM16,
                      7,
                      n % Link.SUBFRAMES,
                      1,
                      Load.FULL,
                      true);
              return new Frame(
                  "s",
                  n,
                  0,
                  link,
                  Samples.int16(moved).withRemovedHz(removedHz),
                  null,
                  false,
                  false);
            });
    SiteReport site = SiteReports.of("s", learned, 0, null);
    assertThat(site.spurs().get(0).hz()).isCloseTo(213_700, within(20.0));
    assertThat(site.iqGainDb()).isCloseTo(1, within(0.1));
    assertThat(site.iqPhaseDeg()).isCloseTo(5, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "silence",
        "constant",
        "tone",
        "noise",
        "one sample",
        "real",
        "wild scale",
        "dropouts"
      })
  void garbageNeitherStopsAStreamNorGivesAModelThatCannotBeRead(String kind) throws Exception {
    List<Transmission> frames = frames(Bandwidth.PRB_6, 72, "");
    for (Model start : List.of(ModelCodec.shipped("peil-wiener"), model)) {
      for (Load load : List.of(Load.FULL, Load.UNKNOWN)) {
        Model learned =
            learn(
                start,
                n ->
                    new Frame(
                        "s",
                        n,
                        0,
                        new Link(
                            Bandwidth.PRB_6,
                            Modulation.QAM16,
                            7,
                            n % Link.SUBFRAMES,
                            load == Load.FULL ? 1 : 2,
                            load),
                        Samples.float32(garbage(kind, n, frames.get(n).samples().copy())),
                        null,
                        false,
                        false));
        assertThat(learned.sameWeights(start)).isTrue();
        assertThat(Json.write(SiteReport.TYPE, SiteReports.of("s", learned, 0, null)))
            .doesNotContain("NaN", "Infinity");
      }
    }
  }

  private static ComplexVector garbage(String kind, int n, ComplexVector samples) {
    switch (kind) {
      case "real" -> Arrays.fill(samples.im(), 0);
      case "wild scale" -> samples.scale((float) Math.pow(10, n * 7 % 61 - 30));
      case "dropouts" -> samples.scale(n % 2);
      case "constant" -> Oscillator.fill(samples, 1, 0);
      case "tone" -> Oscillator.fill(samples, n, 0.3);
      default -> samples.clear();
    }
    if (kind.equals("noise")) {
      Air.addNoise(samples, 1, Seeds.random(n, "noise"));
    } else if (kind.equals("one sample")) {
      samples.set(n * 19, 3e38f, 0);
    }
    return samples;
  }
}
