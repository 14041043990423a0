package peil.replay;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import peil.cell.Cell;
import peil.recording.Recording;
import peil.sampling.Discontinuity;

/** Draws a recording's spectrogram, with a frame around each cell. */
public final class ScanPlot {
  private static final int WIDTH = 1100;
  private static final int HEIGHT = 700;
  private static final int SHADES = 64;
  private static final List<Color> COLOURS =
      List.of(
          new Color(0x10123a),
          new Color(0x2c5a8c),
          new Color(0x2a9d8f),
          new Color(0x9ad04a),
          new Color(0xfff3a0));

  private ScanPlot() {}

  /** Throws an {@link IOException} on a machine without fonts. */
  public static byte[] png(Scan scan, Spectrogram spectrogram) throws IOException {
    try {
      return draw(scan, spectrogram);
    } catch (LinkageError | InternalError | RuntimeException e) {
      throw new IOException(
          "the plot cannot be drawn; it needs fontconfig and a font, such as fonts-dejavu-core", e);
    }
  }

  private static byte[] draw(Scan scan, Spectrogram spectrogram) throws IOException {
    Recording recording = scan.recording();
    double halfMhz = recording.sampleRateHz() / 2e6;
    double millisPerSample = 1e3 / recording.sampleRateHz();
    List<double[]> rows =
        spectrogram.rows().isEmpty() ? List.of(new double[spectrogram.bins]) : spectrogram.rows();
    double millis = rows.size() * spectrogram.samplesPerRow() * millisPerSample;
    Double centreHz = recording.hints().frequencyHz();
    NumberAxis frequency =
        new NumberAxis(
            "MHz from "
                + (centreHz == null
                    ? "the centre"
                    : String.format(Locale.ROOT, "%.3f MHz", centreHz / 1e6)));
    frequency.setRange(-halfMhz, halfMhz);
    NumberAxis time = new NumberAxis("ms");
    time.setRange(0, millis);
    time.setInverted(true);
    XYPlot plot = new XYPlot(null, frequency, time, null);
    LookupPaintScale scale = scale(rows);
    plot.setBackgroundImage(image(rows, scale));
    plot.setBackgroundImageAlpha(1);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    List<Cell> cells = scan.cells();
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      double middle = cell.recordedOffsetHz() / 1e6;
      double edge = cell.mib().bandwidth().edgeHz() / 1e6;
      double start = Math.max(0, cell.startSample()) * millisPerSample;
      double end = Math.min(millis, scan.end(cell) * millisPerSample);
      double low = Math.max(-halfMhz, middle - edge);
      double high = Math.min(halfMhz, middle + edge);
      // A box annotation draws nothing on an inverted axis.
      plot.addAnnotation(
          new XYPolygonAnnotation(
              new double[] {low, start, high, start, high, end, low, end},
              new BasicStroke(2),
              Color.RED));
      long above =
          cells.subList(0, i).stream()
              .filter(other -> Math.abs(other.recordedOffsetHz() / 1e6 - middle) < halfMhz / 3)
              .count();
      plot.addAnnotation(
          label(
              String.format(
                  Locale.ROOT,
                  "cell %d, %d PRB, %s",
                  cell.id(),
                  cell.mib().bandwidth().prb(),
                  cell.duplex()),
              middle,
              Math.min(0.97 * millis, start + millis * 0.035 * (above + 1))));
    }
    markRetunings(plot, recording, millisPerSample);
    JFreeChart chart =
        new JFreeChart(recording.name(), new Font(Font.SANS_SERIF, Font.BOLD, 15), plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    PaintScaleLegend legend = new PaintScaleLegend(scale, new NumberAxis("dB of full scale"));
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setMargin(8, 12, 40, 4);
    chart.addSubtitle(legend);
    return ChartUtils.encodeAsPNG(chart.createBufferedImage(WIDTH, HEIGHT));
  }

  private static void markRetunings(XYPlot plot, Recording recording, double millisPerSample) {
    double centreHz = Objects.requireNonNullElse(recording.hints().frequencyHz(), 0.0);
    for (Discontinuity each : recording.discontinuities()) {
      if (each.retunedHz() != 0) {
        centreHz += each.retunedHz();
        double millis = each.sample() * millisPerSample;
        plot.addRangeMarker(new ValueMarker(millis, Color.WHITE, new BasicStroke(6)));
        XYTextAnnotation label =
            label(
                String.format(Locale.ROOT, "retuned to %.3f MHz", centreHz / 1e6),
                plot.getDomainAxis().getLowerBound(),
                millis);
        label.setTextAnchor(TextAnchor.TOP_LEFT);
        plot.addAnnotation(label);
      }
    }
  }

  private static XYTextAnnotation label(String text, double mhz, double millis) {
    XYTextAnnotation label = new XYTextAnnotation(" " + text + " ", mhz, millis);
    label.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 13));
    label.setBackgroundPaint(Color.WHITE);
    return label;
  }

  private static double db(double power) {
    return 10 * Math.log10(power + 1e-30);
  }

  /** From near the weakest level to near the strongest. */
  private static LookupPaintScale scale(List<double[]> rows) {
    double[] sorted = rows.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    double high = Math.ceil(db(sorted[(int) (0.999 * sorted.length)]));
    double low =
        Math.max(high - 80, Math.min(high - 20, Math.floor(db(sorted[sorted.length / 20]))));
    LookupPaintScale scale = new LookupPaintScale(low, high, COLOURS.get(0));
    for (int shade = 0; shade < SHADES; shade++) {
      double at = (COLOURS.size() - 1.0) * shade / SHADES;
      float[] from = COLOURS.get((int) at).getRGBColorComponents(null);
      float[] to = COLOURS.get((int) at + 1).getRGBColorComponents(null);
      float share = (float) (at % 1);
      scale.add(
          low + (high - low) * shade / SHADES,
          new Color(
              from[0] + share * (to[0] - from[0]),
              from[1] + share * (to[1] - from[1]),
              from[2] + share * (to[2] - from[2])));
    }
    return scale;
  }

  private static BufferedImage image(List<double[]> rows, LookupPaintScale scale) {
    BufferedImage image =
        new BufferedImage(rows.get(0).length, rows.size(), BufferedImage.TYPE_INT_RGB);
    for (int row = 0; row < image.getHeight(); row++) {
      for (int bin = 0; bin < image.getWidth(); bin++) {
        image.setRGB(
            bin,
            row,
            ((Color) scale.getPaint(Math.min(scale.getUpperBound(), db(rows.get(row)[bin]))))
                .getRGB());
      }
    }
    return image;
  }
}
