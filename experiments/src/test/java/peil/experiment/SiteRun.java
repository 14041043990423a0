package peil.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import peil.adaptation.AdaptationSettings;
import peil.adaptation.Decision;
import peil.adaptation.internal.SiteReports;
import peil.message.Frame;
import peil.message.SiteReport;
import peil.message.WindowReport;
import peil.model.Model;
import peil.model.ModelCodec;
import peil.receiver.ReceiverKind;
import peil.scenario.Scenario;
import peil.scenario.ScenarioReader;
import peil.source.FrameSource;
import peil.stream.DecoderSettings;
import peil.stream.Lockstep;
import peil.tensor.Device;

/** One simulated stream through the job's adaptation, in lockstep and without its sent symbols. */
final class SiteRun {
  static final String OPEN = "channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 2100";
  static final int WINDOW = 50;

  final List<WindowReport> windows = new ArrayList<>();
  final List<Decision> decisions = new ArrayList<>();

  /** The default receiver, beside its frozen twin. */
  SiteRun(int refine, String stream, String... segments) throws Exception {
    this(
        ReceiverKind.PEIL_WIENER,
        AdaptationSettings.DEFAULT.withSite(AdaptationSettings.Site.ON),
        refine,
        1,
        stream,
        segments);
  }

  SiteRun(
      ReceiverKind receiver,
      AdaptationSettings adaptation,
      int refine,
      long seed,
      String stream,
      String... segments)
      throws Exception {
    Scenario scenario =
        ScenarioReader.parse(
            "site",
            "{seed: "
                + seed
                + ", streams: [{id: s, "
                + stream
                + ", segments: [{"
                + String.join("}, {", segments)
                + "}]}]}");
    try (FrameSource frames = scenario.open();
        Lockstep lockstep =
            new Lockstep(
                new DecoderSettings(receiver, null, List.of(receiver), refine, Device.Choice.CPU),
                adaptation,
                WINDOW,
                windows::add,
                (unused, decision) -> decisions.add(decision))) {
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        lockstep.accept(frame, null);
      }
    }
  }

  double ser(int fromFrame) {
    return ser(false, fromFrame);
  }

  double frozenSer(int fromFrame) {
    return ser(true, fromFrame);
  }

  private double ser(boolean frozen, int fromFrame) {
    return windows.stream()
        .filter(window -> window.shadow() == frozen && window.firstFrame() >= fromFrame)
        .mapToDouble(WindowReport::ser)
        .average()
        .orElseThrow();
  }

  /** The model in use at a frame; null for the starting one. */
  Model modelAt(long frame) {
    return decisions.stream()
        .filter(decision -> decision.published() != null && decision.frame() < frame)
        .map(Decision::published)
        .reduce(null, (earlier, later) -> later);
  }

  SiteReport siteAt(long frame) {
    return SiteReports.of(
        "s",
        Objects.requireNonNullElse(modelAt(frame), ModelCodec.shipped("peil-wiener")),
        frame,
        null);
  }

  SiteReport site() {
    return siteAt(Long.MAX_VALUE);
  }
}
