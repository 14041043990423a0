package peil.site.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.PilotPattern;

/**
 * Estimates a {@link Neighbour}'s fading in one frame, and takes its pilots out. Nearly in step,
 * they are elements of our grid, and are solved for together with ours. Otherwise the FFT is taken
 * again at its timing.
 */
final class NeighbourCanceller implements Canceller {
  /**
   * The share of the prior that is spread over the prefix, for paths too weak to have been seen.
   */
  private static final double FLOOR = 0.003;

  /**
   * In its own windows the elements are trusted about alike, and few steps do; later, one fewer.
   */
  private static final int EVEN_STEPS = 3;

  private static final int LATER_STEPS = 4;

  /** Within these, its symbols leak nothing that matters beyond their own elements. */
  private static final double EXACT_HZ = 200;

  private static final double EXACT_EARLY_MICROS = 0.3;
  private static final double EXACT_LATE_MICROS = 3;

  private static final double NEAR_HZ = 2500;

  /** Decisions have taken up this share of the last estimate's error, and pass it on. */
  private static final float INHERITED = 0.3f;

  /** Wrong decisions make an estimate look surer than it is. */
  private static final float UNDERSTATED = 1.5f;

  /** The pilots to each side over which the residual shows the error. */
  private static final int AROUND = 2;

  private final SiteFrame frame;
  private final NeighbourPilots pilots;
  private final Contribution contribution;
  private final List<PilotChannel> ports = new ArrayList<>();
  private final boolean near;
  private final boolean exact;
  private final int meanDelay;
  private final float[] precisions;
  private int solves;

  /** By element, the power of the error that the last estimate was thought to have. */
  private final float[] errors;

  NeighbourCanceller(SiteFrame frame, Neighbour cell) {
    this.frame = frame;
    Bandwidth bandwidth = frame.bandwidth;
    pilots = new NeighbourPilots(frame, cell.cellId(), cell.timingMicros(), cell.cfoHz());
    contribution = new Contribution(frame);
    ComplexVector both = frame.newGrid();
    precisions = both.re();
    errors = both.im();
    double perMicro = bandwidth.sampleRateHz() / 1e6;
    meanDelay =
        (int)
            Math.round(
                perMicro
                    * cell.spread()
                        .meanMicros(-DelaySpread.WIDEST_MICROS, DelaySpread.WIDEST_MICROS));
    near = Math.abs(pilots.offset) < bandwidth.fftSize() / 4 && Math.abs(cell.cfoHz()) < NEAR_HZ;
    double micros = (pilots.offset + meanDelay) / perMicro;
    exact =
        Math.abs(cell.cfoHz()) < EXACT_HZ
            && micros > -EXACT_EARLY_MICROS
            && micros < EXACT_LATE_MICROS;
    if (exact) {
      pilots.windows.removeIf(window -> !window.nearest());
    }
    DelayModes modes = DelayModes.of(new DelayModes.Key(bandwidth, cell.spread(), FLOOR));
    for (int port = 0; port < cell.ports(); port++) {
      List<PilotChannel.Row> rows = new ArrayList<>();
      for (NeighbourPilots.Window window : pilots.windows) {
        rows.add(
            near
                ? pilots.inOurWindow(window, port)
                : pilots.inOwnWindow(window, port, rows.size()));
      }
      ports.add(new PilotChannel(frame.work, modes, cell.spread().dopplerHz(), rows));
    }
  }

  @Override
  public void start() {
    if (near) {
      frame.unknowns.addAll(ports);
    } else {
      solveInOwnWindows(1e-6f);
      subtract();
    }
  }

  @Override
  public void solved() {
    if (near) {
      subtract();
      addExcess(frame.precisions(), false);
    }
  }

  @Override
  public void update() {
    if (near) {
      for (PilotChannel port : ports) {
        for (int row = 0; row < port.rows.size(); row++) {
          for (int place : port.places(row)) {
            precisions[place] =
                1
                    / (1 / frame.precision(port.rows.get(row).symbol(), place)
                        + INHERITED * errors[place]);
          }
        }
      }
      PilotSolver.solve(frame.work, ports, frame.feedback().residual(), precisions, LATER_STEPS);
      subtract();
      addExcess(precisions, true);
    } else {
      float[] doubt = frame.feedback().doubt();
      float sum = 0;
      for (int i = 0; i < doubt.length; i += 7) {
        sum += doubt[i];
      }
      solveInOwnWindows(1e-6f + 7 * sum / doubt.length);
      subtract();
    }
  }

  private void solveInOwnWindows(float leastNoise) {
    SiteWorkspace work = frame.work;
    ComplexVector samples = work.samples;
    samples.clear();
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      if (pilots.touches(symbol, 0)) {
        work.toSamples(frame.unexplained(), symbol, work.body);
        work.body.copyTo(0, samples, frame.numerology.bodyStart(symbol), work.body.length());
      }
    }
    ComplexVector grid = work.spare;
    pilots.demodulate(samples, grid);
    for (int row = 0; row < pilots.windows.size(); row++) {
      PilotSolver.weighByPower(work, grid, row, row, leastNoise, precisions);
    }
    PilotSolver.solve(work, ports, grid, precisions, solves++ < 2 ? EVEN_STEPS : EVEN_STEPS - 1);
  }

  private void subtract() {
    SiteWorkspace work = frame.work;
    ComplexVector next = work.next;
    next.clear();
    if (exact) {
      ports.forEach(port -> port.forward(port.coefficients, 1, next));
      pilots.windows.forEach(window -> contribution.set(window.symbol(), next));
      return;
    }
    ComplexVector channel = work.spare;

    for (int port = 0; port < ports.size(); port++) {
      ports.get(port).modes.synthesise(work, ports.get(port).atRows(), channel);
      for (int row = 0; row < pilots.windows.size(); row++) {
        ComplexVector sent = pilots.windows.get(row).sent();
        int shift = pilots.shift(pilots.windows.get(row), port);
        for (int m = 0; m < sent.length(); m++) {
          int at = frame.grid.place(row, PilotPattern.SPACING * m + shift);
          next.set(
              at,
              channel.re()[at] * sent.re()[m] - channel.im()[at] * sent.im()[m],
              channel.re()[at] * sent.im()[m] + channel.im()[at] * sent.re()[m]);
        }
      }
    }
    ComplexVector samples = pilots.modulate(next, meanDelay);
    for (int symbol = 0; symbol < frame.symbols; symbol++) {
      if (pilots.touches(symbol, meanDelay)) {
        samples.copyTo(frame.numerology.bodyStart(symbol), work.body, 0, work.body.length());
        work.toGrid(work.body, symbol, next);
        contribution.set(symbol, next);
      }
    }
  }

  /** What the estimate's own error leaves on the elements: in theory, and by the residual. */
  private void addExcess(float[] trusted, boolean decided) {
    float[] excess = frame.excess();
    int[] rows =
        IntStream.range(0, pilots.windows.size())
            .filter(row -> pilots.windows.get(row).nearest())
            .toArray();
    int perRow = 2 * frame.bandwidth.prb();
    for (PilotChannel port : ports) {
      float[] variances = port.posteriorVariances(trusted);
      float[] misfit = decided ? cumulativeMisfit(port, rows) : new float[perRow + 1];
      for (int row : rows) {
        float error = port.error(variances, row);
        int[] places = port.places(row);
        for (int m = 0; m < perRow; m++) {
          int from = Math.max(0, m - AROUND);
          int to = Math.min(perRow, m + AROUND + 1);
          errors[places[m]] =
              UNDERSTATED
                  * (error + Math.max(0, misfit[to] - misfit[from]) / (rows.length * (to - from)));
          excess[places[m]] += errors[places[m]];
        }
      }
    }
  }

  /** Up to each pilot of a row, the sum over the rows of the power beyond their noise. */
  private float[] cumulativeMisfit(PilotChannel port, int[] rows) {
    ComplexVector residual = frame.feedback().residual();
    float[] doubt = frame.feedback().doubt();
    float[] sums = new float[2 * frame.bandwidth.prb() + 1];
    for (int m = 0; m + 1 < sums.length; m++) {
      sums[m + 1] = sums[m];
      for (int row : rows) {
        int at = port.places(row)[m];
        sums[m + 1] +=
            residual.re()[at] * residual.re()[at]
                + residual.im()[at] * residual.im()[at]
                + doubt[at]
                - frame.noise[port.rows.get(row).symbol()];
      }
    }
    return sums;
  }

  @Override
  public Contribution contribution() {
    return contribution;
  }
}
