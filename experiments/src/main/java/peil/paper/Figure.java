package peil.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One chart and its numbers. {@code name} is its files' name. */
final class Figure {
  /** How the points are drawn. */
  enum Style {
    LINES,
    LOG_Y,
    LOG_X_AND_Y,
    SCATTER
  }

  record Point(double x, double y) {}

  final String name;
  final String title;
  final String xLabel;
  final String yLabel;
  final Style style;
  final Map<String, List<Point>> series = new LinkedHashMap<>();

  Figure(String name, String title, String xLabel, String yLabel, Style style) {
    this.name = name;
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.style = style;
  }

  void add(String seriesName, double x, double y) {
    series.computeIfAbsent(seriesName, unused -> new ArrayList<>()).add(new Point(x, y));
  }

  /** A row for each point. The names are all our own. */
  String csv() {
    StringBuilder csv = new StringBuilder("series,\"" + xLabel + "\",\"" + yLabel + "\"\n");
    series.forEach(
        (seriesName, points) ->
            points.forEach(
                point ->
                    csv.append(
                        String.format(
                            Locale.ROOT, "\"%s\",%.6g,%.6g\n", seriesName, point.x, point.y))));
    return csv.toString();
  }
}
