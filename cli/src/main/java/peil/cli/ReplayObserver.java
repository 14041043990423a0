package peil.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import me.tongfei.progressbar.ProgressBar;
import peil.replay.InterruptionReport;
import peil.replay.Observer;
import peil.replay.Playback;

/** Shows a replay's search, and each interruption as it comes. */
final class ReplayObserver implements Observer {
  private final Terminal terminal;
  private final ProgressBar bar;
  private final boolean namesStreams;
  private final List<String> shown = new ArrayList<>();
  private BooleanSupplier stop = () -> false;

  ReplayObserver(Terminal terminal, ProgressBar bar, boolean namesStreams) {
    this.terminal = terminal;
    this.bar = bar;
    this.namesStreams = namesStreams;
  }

  void stopWith(BooleanSupplier signal) {
    stop = signal;
  }

  @Override
  public void searched(double seconds) {
    bar.stepTo((long) (1e3 * seconds));
  }

  @Override
  public void interrupted(InterruptionReport interruption) {
    terminal.result(InterruptionReport.TYPE, interruption);
    if (shown.size() < Playback.INTERRUPTIONS_NAMED) {
      shown.add(interruption.warning(namesStreams));
      terminal.warn(interruption.warning(namesStreams));
    }
  }

  @Override
  public boolean stopped() {
    return stop.getAsBoolean();
  }

  /** Prints those that it has not shown yet. */
  void warn(List<String> warnings) {
    warnings.stream().filter(warning -> !shown.contains(warning)).forEach(terminal::warn);
  }
}
