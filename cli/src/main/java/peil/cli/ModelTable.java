package peil.cli;

import static peil.cli.Figures.format;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import peil.adaptation.internal.SiteReports;
import peil.input.internal.Excerpt;
import peil.message.SiteReport;
import peil.model.Model;
import peil.model.TensorSpec;
import peil.pipeline.ModelDesk;

/** Prints versions of models, in rows that fit a terminal. The JSON form has every text whole. */
final class ModelTable {
  private static final int MAX_STREAM_WIDTH = 24;
  private static final int MAX_ORIGIN_WIDTH = 40;

  private ModelTable() {}

  static void print(List<ModelDesk.Version> versions, Terminal terminal) {
    int longest = versions.stream().mapToInt(version -> version.stream().length()).max().orElse(0);
    String layout =
        "%-"
            + Math.max("stream".length(), Math.min(MAX_STREAM_WIDTH, longest))
            + "s  %-14s %7s %7s  %-20s  %s";
    terminal.heading(
        versions.isEmpty()
            ? "No stream has a model yet."
            : format(layout, "stream", "receiver", "version", "parent", "published", "origin"));
    for (ModelDesk.Version version : versions) {
      terminal.result(
          ModelDesk.Version.TYPE,
          version,
          format(
              layout,
              Excerpt.of(version.stream(), MAX_STREAM_WIDTH),
              Excerpt.of(version.receiver(), 14),
              version.modelVersion(),
              version.parentVersion() == 0 ? "-" : version.parentVersion(),
              version.published(),
              origin(version.origin())));
    }
  }

  /** One model, with its site profile. */
  static void show(@Nullable String stream, Model model, Terminal terminal) {
    SiteReport site = SiteReports.of(stream, model, -1, null);
    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "%sversion %d of %s, with %s: %s",
            stream == null ? "" : stream + ": ",
            model.version(),
            Excerpt.name(model.architecture()),
            Figures.count(TensorSpec.totalSize(model.layout()), "weight"),
            origin(model.origin())));
    lines.add(site.findings().isEmpty() ? "It has no site profile." : "Its site profile holds:");
    site.findings().forEach(finding -> lines.add("  " + finding));
    if (site.noiseDb() != null && site.dopplerHz() != null) {
      lines.add(
          format(
              "The noise is at %.0f dB, and the Doppler spread is %.0f Hz.",
              site.noiseDb(), site.dopplerHz()));
    }
    terminal.result(SiteReport.TYPE, site, lines.toArray(String[]::new));
  }

  /** A model's origin in a few words, without the options of its training command. */
  static String origin(String origin) {
    return Excerpt.of(origin.replaceFirst("(?s)(peil train) --.*", "$1"), MAX_ORIGIN_WIDTH);
  }
}
