package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.ofdm.ComplexVector;

/**
 * The cell's own channel in one frame, under its {@link DelayProfile}. It joins the solve of the
 * pilots. Outlying paths are then split off, so that the estimator sees only those that it can
 * follow, and their interference between symbols is cancelled in each round.
 */
final class OwnChannel implements Canceller {
  private final SiteFrame frame;
  private final DelayProfile profile;
  private final Supplier<DelayModes> modes;
  private final boolean outlying;
  private final List<PilotChannel> ports = new ArrayList<>();
  private @Nullable IsiCanceller isi;

  OwnChannel(SiteFrame frame, DelayProfile profile, Supplier<DelayModes> modes) {
    this.frame = frame;
    this.profile = profile;
    this.modes = modes;
    outlying = profile.findings() > 0;
    Arrays.fill(frame.noise, (float) Decibels.ratio(profile.noiseDb()) + 1e-6f);
  }

  @Override
  public void start() {
    if (!outlying && !frame.hasExcess() && frame.unknowns.stream().noneMatch(this::collides)) {
      return;
    }
    DelayModes own = modes.get();
    for (int port = 0; port < frame.link.ports(); port++) {
      ports.add(
          new PilotChannel(
              frame.work,
              own,
              profile.spread().dopplerHz(),
              frame.work.pilotRows(frame.link, port)));
    }
    frame.unknowns.addAll(ports);
    frame.own = ports;
    if (outlying) {
      isi = new IsiCanceller(frame, own, profile.spread());
      frame.modes = (rows, count, noise) -> project(own, rows, count, noise);
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        frame.noise[symbol] += isi.power(symbol);
      }
    }
  }

  /** Whether another cell's pilots lie on ours. */
  private boolean collides(PilotChannel other) {
    return other.rows.stream()
        .anyMatch(
            row ->
                IntStream.range(0, frame.link.ports())
                    .anyMatch(port -> frame.link.pilots(port).isPilot(row.symbol(), row.shift())));
  }

  @Override
  public void solved() {
    if (outlying) {
      for (PilotChannel port : ports) {
        ComplexVector paths = frame.newGrid();
        port.modes.synthesiseOutlying(frame.work, port.atSymbols(), paths);
        frame.outlyingPaths.add(paths);
      }
    }
  }

  /**
   * A mode keeps what Wiener's filter gives it; the first rows hold a frame's worth of its power.
   */
  private float project(DelayModes own, ComplexVector rows, int count, float noise) {
    ComplexVector coefficients = own.analyse(frame.work, rows, count);
    float[] kept = new float[coefficients.length()];
    for (int row = 0, i = 0; row < count; row++) {
      for (float variance : own.variances) {
        kept[i++] = variance / (variance + noise * (row + 1) / frame.symbols);
      }
    }
    coefficients.scale(kept);
    own.synthesise(frame.work, coefficients, rows);
    return (float) IntStream.range(0, own.count).mapToDouble(mode -> kept[mode]).sum();
  }

  @Override
  public void update() {
    if (isi != null) {
      isi.update();
    }
  }

  @Override
  public @Nullable Contribution contribution() {
    return isi == null ? null : isi.contribution;
  }
}
