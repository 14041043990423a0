package peil.cell;

import java.util.ArrayList;
import java.util.List;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.PilotPattern;

/**
 * Where one lock stops fitting and another begins to, to a row of pilots.
 *
 * @param lastGood the sample at which the last row ends that fits the first
 * @param firstGood the one at which the first row begins that fits the second
 */
record ChangePoint(double lastGood, double firstGood) {
  private record Row(double start, double end, double gain) {}

  /**
   * For readings under each lock, between two samples. A row counts for a lock if it has half the
   * usual fit.
   */
  static ChangePoint of(
      List<SubframeReader.Reading> before,
      List<SubframeReader.Reading> after,
      CyclicPrefix prefix,
      double usualFit,
      double from,
      double to) {
    List<Row> early = rows(before, prefix, usualFit);
    List<Row> late = rows(after, prefix, usualFit);
    ChangePoint best = new ChangePoint(from, to);
    double most = Double.NEGATIVE_INFINITY;
    double earlyGain = 0;
    for (int kept = 0; kept <= early.size(); kept++) {
      earlyGain += kept == 0 ? 0 : early.get(kept - 1).gain;
      double lastGood = kept == 0 ? from : early.get(kept - 1).end;
      double gain = earlyGain;
      for (int first = late.size();
          first >= 0 && (first == late.size() || late.get(first).end > lastGood);
          first--) {
        gain += first == late.size() ? 0 : late.get(first).gain;
        if (gain > most) {
          most = gain;
          best = new ChangePoint(lastGood, first == late.size() ? to : late.get(first).start);
        }
      }
    }
    return best;
  }

  private static List<Row> rows(
      List<SubframeReader.Reading> readings, CyclicPrefix prefix, double usualFit) {
    List<Row> rows = new ArrayList<>();
    for (SubframeReader.Reading reading : readings) {
      double symbol = reading.lock().length() / prefix.symbols();
      for (int row = 0; row < PilotPattern.ROWS; row++) {
        double start = reading.lock().position() + symbol * prefix.pilotSymbol(row);
        rows.add(new Row(start, start + symbol, reading.rowFits()[row] - usualFit / 2));
      }
    }
    return rows;
  }

  long middle() {
    return Math.round((lastGood + firstGood) / 2);
  }
}
