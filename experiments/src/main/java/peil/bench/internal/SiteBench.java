package peil.bench.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationPolicy;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.Evidence;
import peil.adaptation.FineTuner;
import peil.adaptation.Lesson;
import peil.adaptation.StreamState;
import peil.adaptation.Verdict;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Profile;
import peil.channel.Seeds;
import peil.message.Frame;
import peil.message.Samples;
import peil.model.Model;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.scenario.ScenarioReader;
import peil.site.SiteFaults;
import peil.stream.DecoderSettings;
import peil.stream.FrameDecoder;
import peil.tensor.Device;

/**
 * Has a stream learn one fault, and then times it as the job decodes it, in rounds that alternate
 * with {@code --site off} and with the yardstick. The frames are EVA at 120 km/h and 30 dB.
 */
public final class SiteBench {
  /** The scenario keys of each fault; they fit every bandwidth. */
  public static final Map<String, String> FAULTS = faults();

  public static final String CLEAN = "none";

  private static final int BATCH = 16;

  /** Enough for three windows, in case the first gives no profile. */
  private static final int MOST_LEARNING_FRAMES = 240;

  /** Between a clean stream's searches, once it has run for a while. */
  private static final int SEARCH_GAP_FRAMES = 32_000;

  private static final int SEARCHES = 5;
  private static final AdaptationSettings LEARNING =
      AdaptationSettings.DEFAULT.withSite(AdaptationSettings.Site.ONLY);

  private final DecoderSettings settings;
  private final Device device;
  private final Duration time;

  /** Each fault gets {@code time} to warm up, and as long again to be measured. */
  public SiteBench(DecoderSettings settings, Device device, Duration time) {
    this.settings = settings.withModel();
    this.device = device;
    this.time = time;
  }

  private static Map<String, String> faults() {
    Map<String, String> faults = new LinkedHashMap<>();
    faults.put("iq", "iq_gain_db: 1, iq_phase_deg: 5");
    faults.put("amplifier", "amplifier_backoff_db: 3");
    faults.put("spur", "spurs: [{hz: 313.7e3, power_db: -5}]");
    faults.put("noise-band", "noise_bands: [{hz: -300e3, width_hz: 200e3, power_db: -15}]");
    faults.put("neighbour", "neighbours: [{cell_id: 8, power_db: -3}]");
    faults.put("colliding", "neighbours: [{cell_id: 13, power_db: -6}]");
    faults.put("out-of-step", "neighbours: [{cell_id: 13, power_db: -6, timing_us: 3333}]");
    faults.put("impulses", "impulses_per_second: 2000");
    faults.put("phase-noise", "linewidth_hz: 100");
    faults.put("echo9", "paths: [{delay_us: 9, power_db: -6}]");
    faults.put("echo14", "paths: [{delay_us: 14, power_db: -6}]");
    return Collections.unmodifiableMap(faults);
  }

  public SiteCost measure(String fault, Bandwidth bandwidth) throws InterruptedException {
    Iterator<Frame> frames = frames(fault, bandwidth);
    Model start = settings.startingModel().orElseThrow();
    AdaptationPolicy policy = new AdaptationPolicy(LEARNING, start);
    StreamState stream = policy.newStream();
    DescriptiveStatistics searches = new DescriptiveStatistics();
    try (FrameDecoder decoder = new FrameDecoder(settings, device);
        FineTuner tuner = new FineTuner(LEARNING, settings.own(), start, device)) {
      for (int n = 0; n < MOST_LEARNING_FRAMES && stream.model().site().isEmpty(); n++) {
        Frame frame = frames.next();
        decoder.decode(
            List.of(frame),
            unused -> null,
            (first, decoded, scores) ->
                policy.observe(
                    stream,
                    FrameDecoder.evidence(frame, decoded, null, LEARNING, false, true),
                    true,
                    decision -> {}));
        for (Lesson lesson : policy.lesson(stream).stream().toList()) {
          policy.conclude(
              stream,
              timed(tuner, lesson, fault.equals(CLEAN) ? SEARCHES : 1, searches),
              decision -> {});
        }
      }
      List<Frame> batch = Stream.generate(frames::next).limit(BATCH).toList();
      rounds(decoder, batch, stream.model());
      List<double[]> rounds = rounds(decoder, batch, stream.model());
      double micros = median(rounds, round -> round[0]);
      double searchShare =
          fault.equals(CLEAN) ? 1000 * searches.getMin() / SEARCH_GAP_FRAMES / micros : 0;
      return new SiteCost(
          fault,
          settings.own().label(),
          settings.refine(),
          bandwidth.prb(),
          micros,
          micros / median(rounds, round -> round[2]),
          median(rounds, round -> round[0] / round[1]) + searchShare,
          searches.getMin(),
          SiteFaults.findings(stream.model().site()));
    }
  }

  private static Verdict timed(
      FineTuner tuner, Lesson lesson, int times, DescriptiveStatistics millis)
      throws InterruptedException {
    long start = System.nanoTime();
    Verdict verdict = tuner.teach(lesson);
    millis.addValue((System.nanoTime() - start) / 1e6);
    return times > 1 ? timed(tuner, lesson, times - 1, millis) : verdict;
  }

  private static Iterator<Frame> frames(String fault, Bandwidth bandwidth) {
    Air air = new Air(bandwidth, Seeds.random(1, "bench"));
    Conditions conditions =
        new Conditions(
            Profile.EVA,
            120,
            30,
            3100,
            fault.equals(CLEAN)
                ? List.of()
                : ScenarioReader.parseFaults(
                    fault, Objects.requireNonNull(FAULTS.get(fault)), bandwidth));
    return Stream.iterate(0, n -> n + 1)
        .map(
            n -> {
              Link link = new Link(bandwidth, Modulation.QAM16, 7, n % Link.SUBFRAMES);
              return new Frame(
                  "bench",
                  n,
                  0,
                  link,
                  Samples.int16(air.send(link, conditions).samples()),
                  null,
                  false,
                  false);
            })
        .iterator();
  }

  /** Microseconds a frame in each round: with the profile, with none, and of the yardstick. */
  private List<double[]> rounds(FrameDecoder decoder, List<Frame> batch, Model model) {
    ComplexVector samples = new ComplexVector(batch.get(0).link().bandwidth().samplesPerFrame());
    batch.get(0).samples().copyTo(samples);
    FftYardstick ffts = new FftYardstick(samples);
    List<double[]> rounds = new ArrayList<>();
    for (long end = System.nanoTime() + time.toNanos();
        rounds.isEmpty() || System.nanoTime() - end < 0; ) {
      // Whichever comes second finds the caches warm.
      boolean offFirst = rounds.size() % 2 == 0;
      long off = offFirst ? nanos(decoder, batch, null, AdaptationSettings.DEFAULT) : 0;
      long on = nanos(decoder, batch, model, LEARNING);
      off += offFirst ? 0 : nanos(decoder, batch, null, AdaptationSettings.DEFAULT);
      rounds.add(
          LongStream.of(on, off, ffts.nanos(BATCH))
              .mapToDouble(nanos -> nanos / 1e3 / BATCH)
              .toArray());
    }
    return rounds;
  }

  private static long nanos(
      FrameDecoder decoder,
      List<Frame> batch,
      @Nullable Model model,
      AdaptationSettings adaptation) {
    List<Evidence> evidence = new ArrayList<>();
    long start = System.nanoTime();
    decoder.decode(
        batch,
        unused -> model,
        (i, decoded, scores) ->
            evidence.add(
                FrameDecoder.evidence(batch.get(i), decoded, null, adaptation, false, false)));
    long nanos = System.nanoTime() - start;
    if (evidence.size() != batch.size()) {
      throw new IllegalStateException("a frame was not decoded");
    }
    return nanos;
  }

  private static double median(List<double[]> rounds, ToDoubleFunction<double[]> value) {
    return StatUtils.percentile(rounds.stream().mapToDouble(value).toArray(), 50);
  }
}
